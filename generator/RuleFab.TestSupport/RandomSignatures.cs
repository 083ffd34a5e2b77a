using System.Text;

namespace RuleFab.TestSupport;

/// <summary>ClamAV signatures, YARA rules and files from so few words that most rules match some files.</summary>
/// <remarks>Left out: a leading <c>!(W)</c>, which crashes ClamAV 1.4; <c>#a in</c>, on which YARA 4.2 fails.</remarks>
internal sealed class RandomSignatures(int seed)
{
    private static readonly string[] Words = ["oat", "rye", "tot", "Oat"];
    private static readonly string[] Relations = ["==", "!=", "<", "<=", ">", ">="];

    private readonly Dice dice = new(seed);

    public byte[] File()
    {
        var text = dice.Join("", 0, 10, () => dice.Between(0, 9) switch
        {
            < 5 => Word(),
            5 => string.Concat(Word().Select(letter => $"{letter}\0")),
            _ => dice.Letters("ot-\n\u0081", 1, 2),
        });
        return Encoding.Latin1.GetBytes(text);
    }

    public string BodySignature(int number) => $"B{number}:0:{(dice.OneIn(3) ? Offset() : "*")}:{Body()}\n";

    public string LogicalSignature(int number)
    {
        var count = dice.Between(1, 3);
        var parts = Enumerable.Range(0, count).Select(Subsignature).ToList();
        var expression = dice.Maybe(2, Expression(count, 2) + dice.Of("&", "|")) + Counted($"{count - 1}", "");
        return $"L{number};Engine:81-255,Target:0{dice.Maybe(8, ",FileSize:10-20")};{expression};"
            + $"{string.Join(';', parts)}\n";
    }

    public string YaraRule(int number) => $$"""
        {{dice.Maybe(12, "private ")}}rule R{{number}} {
            strings: $a = {{YaraString()}} $b = {{YaraString()}}
            condition: ({{Condition(number, 2)}}) or (false and all of them)
        }

        """;

    private static string Hex(string text) => Convert.ToHexStringLower(Encoding.Latin1.GetBytes(text));

    private string Word() => dice.Of(Words);

    private string Offset() => dice.Maybe(2, "EOF-") + dice.Between(0, 9) + dice.Maybe(2, $",{dice.Between(1, 5)}");

    private string Body() => dice.Between(0, 9) switch
    {
        < 2 => Hex(Word()),
        2 => dice.Of("??", "(L)", "(B)", "(W)") + Hex(Word()),
        3 => Hex(Word()) + dice.Of("??", "6?", "(L)", "(B)", "(W)", "!(6f|74)", "!(6f61|7279)"),
        4 => Hex(Word()) + dice.Of("??", "?f", "(6f|2d)", "(6f|6f74|72??65)", "{2}", "(W)", "(L)") + Hex(Word()),
        _ => Hex(Word()) + dice.Join("", 1, 2, () => dice.Of("*", "{-3}", "{2-}", "{1-4}", "{0}") + Hex(Word())),
    };

    private string Subsignature(int index) => dice.Between(0, 9) switch
    {
        < 3 => Hex(Word()),
        < 6 => $"{Hex(Word())}::{dice.Of("i", "w", "wa", "f", "wf", "if", "iwa")}",
        6 when index > 0 => dice.Maybe(2, $"{Offset()}:")
            + $"0/{dice.Of("o.t", "^rye", "t$", "[ot]+a", "OAT")}/{dice.Of("", "i", "g", "r", "e", "gs")}",
        _ => dice.Maybe(3, $"{Offset()}:") + Body(),
    };

    private string Expression(int count, int depth) => depth == 0 || dice.OneIn(3)
        ? Counted($"{dice.Between(0, count - 1)}", "")
        : Counted($"({Chain(() => Expression(count, depth - 1))})", dice.Maybe(2, ",2"));

    private string Chain(Func<string> term) => term() + dice.Join("", 1, 2, () => dice.Of("&", "|") + term());

    private string Counted(string term, string distinct) =>
        term + dice.Maybe(3, $"{dice.Of("<", "=", ">")}{dice.Between(0, 3)}{distinct}");

    private string YaraString() => dice.Between(0, 9) switch
    {
        < 4 => $"\"{Word()}\" {dice.Of("", "", "nocase", "wide", "wide ascii", "xor(0-32)")} "
            + dice.Maybe(4, "fullword"),
        < 8 => $"{{ {dice.Maybe(5, "?? ")}{Hex(Word())} {dice.Of("??", "6?", "[1-3]", "[2]", "[-]", "(6f | 72 79)")} "
            + $"{Hex(Word()[..2])} }}",
        _ => $"/{dice.Of("o.t", "^rye", "t$", "[ot]+a", @"\boat", "(oat|rye){2}", "to?t?")}/{dice.Of("", "i", "s")} "
            + dice.Of("", "", "fullword"),
    };

    private string Condition(int rule, int depth) => dice.Between(depth == 0 ? 3 : 0, 15) switch
    {
        0 => $"not ({Condition(rule, depth - 1)})",
        < 3 => $"({Condition(rule, depth - 1)}) {dice.Of("and", "or")} {Condition(rule, depth - 1)}",
        3 => $"${Name()}",
        4 => $"${Name()} at {Place()}",
        5 => $"${Name()} in ({dice.Of("0", "3", "filesize - 9")}..{dice.Of("6", "9", "filesize", "filesize - 4")})",
        6 => $"{dice.Of("any", "all", "none", "1", "2", "50%")} of them",
        7 => $"{dice.Of("#a", "#b", "#a + #b", "#a - #b")} {dice.Of(Relations)} {dice.Between(0, 2)}",
        8 => $"{dice.Of("filesize", "@a", "@a[2]", "30 - filesize")} {dice.Of(Relations)} {dice.Between(0, 20)}",
        9 => $"{dice.Of("uint8", "int8")}({Place()}){dice.Maybe(4, " & 0xf0")} {dice.Of(Relations)} "
            + dice.Of("0x6f", "0x60", "0x74", "-127"),
        10 => $"{dice.Of("uint16", "uint16be", "int32")}({Place()}) {dice.Of(Relations)} {dice.Of("0x616f", "0x6f61")}",
        11 => $"for {dice.Of("any", "all", "1")} of them : ({dice.Of("# > 1", "$ at 0", "@ > 4", "not $")})",
        12 => $"for {dice.Of("any", "2")} i in {dice.Of("(1..3)", "(2, 5)", "(1..#a)")} : "
            + $"({dice.Of("$b at i", "@a[i] > 5", "uint8(@a[i] + 3) == 0x6f")})",
        13 => $"{dice.Maybe(2, "not ")}defined uint16({Place()})",
        _ => rule > 0 ? $"R{dice.Between(Math.Max(rule - 3, 0), rule - 1)}" : "true",
    };

    private string Name() => dice.Of("a", "b");

    private string Place() => dice.Of("0", "2", "3", "14", "filesize - 3", "filesize - 5", "uint8(0) + 2");
}
