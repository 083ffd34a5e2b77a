using System.Formats.Tar;
using System.IO.Compression;
using System.Text;

namespace RuleFab.TestSupport;

/// <summary>A limit as the manual gives it, and a run that comes to any size in its terms.</summary>
/// <param name="What">It is counted.</param>
/// <param name="Most">From the manual, and not from the code.</param>
/// <param name="Kind">Of the error past it.</param>
/// <param name="Prepare">Writes the input of a size into a folder, and gives the command's arguments.</param>
internal sealed record StatedLimit(string What, long Most, string Kind, Func<string, long, string[]> Prepare)
{
    private const int MiB = 1 << 20;

    private static readonly CaptureBuilder Capture = CaptureBuilder.Little;

    /// <summary>Those that a test can reach in a moment.</summary>
    public static StatedLimit[] Small { get; } =
    [
        Rules("Bytes of a line", MiB, "line-too-long", "rules", n => $"{Times("#", n)}\n{Snort("")}"),
        Rules("Bytes of a Snort content", 65_535, "pattern-too-long", "rules", n =>
            Snort($"content:\"{Times("a", n)}\";")),
        Rules("Nesting of addresses", 64, "too-deep", "rules", n =>
            $"alert ip {Times("[", n)}10.0.0.1{Times("]", n)} any -> any any (content:\"a\"; sid:1;)"),
        Rules("Numbers that a rule extracts", 64, "too-many-numbers", "rules", n =>
            Snort(Each(n, index => $"byte_extract:1,0,n{index};"))),
        Rules("Bytes of a binary number", 8, "bad-argument", "rules", n => Snort($"byte_test:{n},>,0,0;")),
        Rules("Bytes of a number in text", 23, "bad-argument", "rules", n => Snort($"byte_test:{n},>,0,0,string,dec;")),
        Rules("Bytes of a regex", 65_535, "regex-too-large", "rules", n => Snort($"pcre:\"/{Times("a", n)}/\";")),
        Rules("A count in a regex", 65_535, "regex-too-large", "rules", n => Snort($"pcre:\"/a{{{n}}}/\";")),
        Rules("Nested groups of a regex", 64, "regex-too-large", "rules", n =>
            Snort($"pcre:\"/{Times("(", n)}a{Times(")", n)}/\";")),
        Rules("Bytes of a ClamAV literal", 65_535, "pattern-too-long", "ndb", n => $"A:0:*:{Times("61", n)}"),
        Rules("ClamAV subsignatures", 64, "too-many-subsignatures", "ldb", n =>
            $"A;Target:0;0{Each(n - 1, index => $"|{index + 1}")}{Times(";6162", n)}"),
        Rules("Terms of a ClamAV expression", 1024, "expression-too-long", "ldb", n =>
            $"A;Target:0;0{Times("|0", n - 1)};6162"),
        Rules("Nesting in a ClamAV expression", 64, "too-deep", "ldb", n =>
            $"A;Target:0;{Times("(", n)}0{Times(")", n)};6162"),
        Rules("Attributes of a ClamAV target", 64, "bad-target", "ldb", n =>
            $"A;Target:0{Times(",FileSize:1-9", n - 1)};0;6162"),
        Rules("Bytes of a YARA literal", 65_535, "pattern-too-long", "yar", n => Yara($"\"{Times("a", n)}\"", "$a")),
        Rules("Nesting in a YARA condition", 64, "too-deep", "yar", n =>
            Yara("\"ab\"", $"{Times("(", n)}$a{Times(")", n)}")),
        Rules("Nesting in a YARA hex string", 64, "too-deep", "yar", n =>
            Yara($"{{ 61 62 {Times("( ", n)}63{Times(" )", n)} }}", "$a")),
        Rules("Characters of a YARA name", 128, "name-too-long", "yar", n =>
            $"rule {Times("r", n)} {{ strings: $a = \"ab\" condition: $a }}"),
        new("Depth of includes", 32, "too-deep", Includes),
        Traffic("Bytes of a frame", MiB, "damaged-capture", (file, n) =>
            file.Write([.. Capture.PcapHeader(), .. Capture.Record(new byte[n])])),
        Traffic("Interfaces in a section", 65_536, "damaged-capture", (file, n) =>
            file.Write([.. Capture.Section(), .. Enumerable.Repeat(Capture.Interface(1), (int)n).SelectMany(b => b)])),
    ];

    /// <summary>Those that the benchmark reaches.</summary>
    public static StatedLimit[] Large { get; } =
    [
        new("Rules", 1_000_000, "too-many-rules", (folder, n) =>
            ["inspect", Write(folder, "a.txt", Each(n, index => $"{index}\n"))]),
        new("Files in an archive", 200_000, "too-large", Archive),
        new("Bytes of a rule file", 512 * MiB, "too-large", (folder, n) => ["inspect", Comments(folder, n)]),
        Traffic("Bytes of a file that is one packet", 1024 * MiB, "packet-too-large", (file, n) => file.SetLength(n)),
        Traffic("Bytes of a pcapng block", 128 * MiB, "damaged-capture", Block),
        Core("Pattern bytes in logic, as `dcam`", 2_000_000, "dcam"),
        Core("Pattern bytes of `bcam`, at 8 BDD nodes each", 1_000_000, "bcam"),
        Core("Pattern bytes of `cam`, at 3 gates each", 1_000_000, "cam"),
    ];

    private static StatedLimit Rules(string what, long most, string kind, string extension, Func<long, string> text) =>
        new(what, most, kind, (folder, n) =>
            ["scan", Write(folder, $"a.{extension}", text(n)), "--match", "rules", "--input", Packet(folder)]);

    private static StatedLimit Traffic(string what, long most, string kind, Action<FileStream, long> fill) =>
        new(what, most, kind, (folder, n) =>
        {
            using var file = File.Create(Path.Combine(folder, "traffic"));
            fill(file, n);
            return ["scan", Write(folder, "a.txt", "ab"), "--count", "--input", file.Name];
        });

    /// <summary>Random patterns share next to nothing, which is the worst case.</summary>
    private static StatedLimit Core(string what, long most, string arch) => new(what, most, "core-too-large", (at, n) =>
    {
        var patterns = new Random(1).GetHexString((int)n).Chunk(100).Select(letters => new string(letters));
        var rules = Write(at, "a.txt", string.Join('\n', patterns));
        return ["generate", rules, "--arch", arch, "-o", Path.Combine(at, "core")];
    });

    private static string[] Includes(string folder, long depth)
    {
        for (var level = 0; level <= depth; level++)
        {
            Write(folder, $"{level}.rules", level < depth ? $"include {level + 1}.rules" : Snort(""));
        }

        return ["inspect", Path.Combine(folder, "0.rules")];
    }

    private static string[] Archive(string folder, long files)
    {
        var path = Path.Combine(folder, "a.tar.gz");
        using var tar = new TarWriter(new GZipStream(File.Create(path), CompressionLevel.Fastest));
        for (var index = 0; index < files; index++)
        {
            var rule = new MemoryStream(Encoding.ASCII.GetBytes(index == 0 ? Snort("") : "#"));
            tar.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, $"{index}.rules") { DataStream = rule });
        }

        return ["inspect", path];
    }

    private static string Comments(string folder, long bytes)
    {
        var line = Encoding.ASCII.GetBytes(Snort("") + Times($"\n{Times("#", 1023)}", 1024));
        using var file = File.Create(Path.Combine(folder, "a.rules"));
        while (file.Length < bytes)
        {
            file.Write(line.AsSpan(file.Length == 0 ? 0 : Snort("").Length));
        }

        file.SetLength(bytes);
        return file.Name;
    }

    /// <summary>Of a type that no reader knows.</summary>
    private static void Block(FileStream file, long bytes)
    {
        file.Write([.. CaptureBuilder.PcapNg("ab"), .. Capture.U32(0x7777), .. Capture.U32(bytes)]);
        file.Seek(bytes - 12, SeekOrigin.Current);
        file.Write(Capture.U32(bytes));
    }

    private static string Snort(string options) => $"alert ip any any -> any any (content:\"a\"; {options} sid:1;)";

    private static string Yara(string text, string condition) =>
        $"rule r {{ strings: $a = {text} condition: {condition} }}";

    private static string Times(string text, long count) => Each(count, _ => text);

    private static string Each(long count, Func<int, string> text) =>
        string.Concat(Enumerable.Range(0, (int)count).Select(text));

    private static string Packet(string folder) => Write(folder, "packet", "ab");

    private static string Write(string folder, string name, string text)
    {
        File.WriteAllText(Path.Combine(folder, name), text);
        return Path.Combine(folder, name);
    }
}
