using System.Runtime.InteropServices;
using System.Text;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;

namespace RuleFab.TestSupport;

/// <summary>A database of Intel's Hyperscan in block mode, for one thread. A pattern's id is its index.</summary>
internal sealed class Hyperscan : IDisposable
{
    public const string Library = "libhs.so.5";

    private const uint Caseless = 1, DotAll = 2, Multiline = 4, AllowEmpty = 16, BlockMode = 1;

    private readonly nint database;
    private readonly nint scratch;
    private readonly List<(int End, int Id)> found = [];

    /// <summary>Each new delegate would need native code of its own.</summary>
    private readonly OnMatch keep;

    private Hyperscan(nint database)
    {
        this.database = database;
        keep = (id, _, to, _, _) =>
        {
            found.Add(((int)to, (int)id));
            return 0;
        };
        Check(hs_alloc_scratch(database, ref scratch));
    }

    private delegate int OnMatch(uint id, ulong from, ulong to, uint flags, nint context);

    public static bool IsInstalled { get; } = NativeLibrary.TryLoad(Library, out _);

    public static string Version => Marshal.PtrToStringUTF8(hs_version())!.Split(' ')[0];

    public long Bytes
    {
        get
        {
            Check(hs_database_size(database, out var size));
            return (long)size;
        }
    }

    public static Hyperscan Of(IReadOnlyList<Pattern> literals)
    {
        var texts = literals.Select(literal => GCHandle.Alloc(literal.Bytes.ToArray(), GCHandleType.Pinned)).ToList();
        var status = hs_compile_lit_multi(
            [.. texts.Select(text => text.AddrOfPinnedObject())],
            [.. literals.Select(literal => literal.NoCase ? Caseless : 0)],
            [.. literals.Select((_, index) => (uint)index)],
            [.. literals.Select(literal => (nuint)literal.Length)],
            (uint)literals.Count,
            BlockMode,
            0,
            out var database,
            out _);
        texts.ForEach(text => text.Free());
        Check(status);
        return new Hyperscan(database);
    }

    /// <summary>Null if Hyperscan refuses the regex, or has no such flag.</summary>
    public static Hyperscan? Of(RegexPattern regex)
    {
        if (regex.Flags.HasFlag(RegexFlags.DollarEndOnly) || (regex.Flavour == RegexFlavour.Yara && HasEnd(regex)))
        {
            return null;
        }

        var flags = AllowEmpty
            | (regex.Flags.HasFlag(RegexFlags.NoCase) ? Caseless : 0)
            | (regex.Flags.HasFlag(RegexFlags.DotAll) ? DotAll : 0)
            | (regex.Flags.HasFlag(RegexFlags.Multiline) ? Multiline : 0);
        var extended = regex.Flags.HasFlag(RegexFlags.Extended) ? "(?x)" : "";
        var source = regex.Flags.HasFlag(RegexFlags.Anchored) ? $@"\A(?:{regex.Source})" : regex.Source;
        var text = Encoding.Latin1.GetBytes($"{extended}{source}\0");
        if (hs_compile(text, flags, BlockMode, 0, out var database, out var error) == 0)
        {
            return new Hyperscan(database);
        }

        Check(hs_free_compile_error(error));
        return null;
    }

    /// <summary>Every match, by end and then by id.</summary>
    public List<(int End, int Id)> Scan(ReadOnlySpan<byte> packet)
    {
        found.Clear();
        Scan(packet, keep);
        found.Sort();
        return [.. found];
    }

    /// <summary>Counts the matches and keeps none. Each still costs a call back into .NET.</summary>
    public long Count(IEnumerable<ReadOnlyMemory<byte>> packets)
    {
        long count = 0;
        OnMatch onMatch = (_, _, _, _, _) =>
        {
            count++;
            return 0;
        };
        foreach (var packet in packets)
        {
            Scan(packet.Span, onMatch);
        }

        return count;
    }

    /// <summary>With no call back at all, so that the time is Hyperscan's own.</summary>
    public void ScanUnheard(IEnumerable<ReadOnlyMemory<byte>> packets)
    {
        foreach (var packet in packets)
        {
            Scan(packet.Span, onMatch: null);
        }
    }

    public void Dispose()
    {
        Check(hs_free_scratch(scratch));
        Check(hs_free_database(database));
    }

    /// <summary>YARA's <c>$</c> is the very end.</summary>
    private static bool HasEnd(RegexPattern regex) => regex.Root.Nodes().Contains(new RegexNode.Anchor(AnchorKind.End));

    private void Scan(ReadOnlySpan<byte> packet, OnMatch? onMatch) =>
        Check(hs_scan(database, in (packet.IsEmpty ? " "u8 : packet)[0], (uint)packet.Length, 0, scratch, onMatch, 0));

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new InvalidOperationException($"Hyperscan returned {status}.");
        }
    }

    [DllImport(Library)]
    private static extern nint hs_version();

    [DllImport(Library)]
    private static extern int hs_database_size(nint database, out nuint size);

    [DllImport(Library)]
    private static extern int hs_compile(
        byte[] expression, uint flags, uint mode, nint platform, out nint database, out nint error);

    [DllImport(Library)]
    private static extern int hs_compile_lit_multi(
        nint[] literals,
        uint[] flags,
        uint[] ids,
        nuint[] lengths,
        uint count,
        uint mode,
        nint platform,
        out nint database,
        out nint error);

    [DllImport(Library)]
    private static extern int hs_alloc_scratch(nint database, ref nint scratch);

    [DllImport(Library)]
    private static extern int hs_scan(
        nint database, in byte data, uint length, uint flags, nint scratch, OnMatch? onMatch, nint context);

    [DllImport(Library)]
    private static extern int hs_free_compile_error(nint error);

    [DllImport(Library)]
    private static extern int hs_free_scratch(nint scratch);

    [DllImport(Library)]
    private static extern int hs_free_database(nint database);
}
