using System.Text;
using RuleFab.Rules.Model;
using RuleFab.Traffic;

namespace RuleFab.TestSupport;

/// <summary>Snort rules and packets over so few letters that every step has many occurrences to choose from.</summary>
internal sealed class RandomRules(int seed)
{
    private readonly Dice dice = new(seed);

    public static Func<RandomRules, string>[] Positions { get; } = [rules => rules.Content()];

    public static Func<RandomRules, string>[] Numbers { get; } =
        [rules => rules.Content(), rules => rules.Content(), rules => rules.Length(), rules => rules.Test()];

    public static Func<RandomRules, string>[] Regexes { get; } = [rules => rules.Content(), rules => rules.Pcre()];

    public static Func<RandomRules, string>[] Strings { get; } = [rules => rules.Content(), rules => rules.Words()];

    public static Func<RandomRules, string>[] Jumps { get; } =
        [rules => rules.Fixed(), rules => rules.Fixed(), rules => rules.Jump(), rules => rules.Length()];

    public static Func<RandomRules, string>[] Everything { get; } = [.. Numbers, .. Regexes, rules => rules.Jump()];

    public static Func<RandomRules, string>[] Disputed { get; } =
    [
        rules => $"content:{rules.Literal(out _).Split(',')[0]}",
        rules => $"isdataat:{rules.dice.Of("0", "!0", "1", "!1", "2", "!3")},relative",
        rules => $"dsize:{rules.dice.Of("3<>8", "3-8")}",
        rules => $"byte_jump:{rules.dice.Of(0, 1)},0,relative,post_offset -3{rules.dice.Maybe(3, ",from_end")}",
        rules => rules.Test(),
        rules => rules.Pcre(),
    ];

    public string Options(Func<RandomRules, string>[] kinds) =>
        dice.Join(" ", 1, 4, () => $"{dice.Of<Func<RandomRules, string>>(kinds)(this)};");

    public Packet Packet(int number)
    {
        var alphabet = dice.Of("km", "kkmK7 \n", "kkkkkkkkkm", "km\0\0\u0001\u0002", "k07 x+f-", "kmK7z \n\0\u0003");
        var text = dice.Letters(alphabet, 0, dice.Of(3, 8, 16, 40, 40, 200));
        var udp = new PacketHeader { Protocol = 17, Transport = Transport.Udp };
        return new Packet(number, Encoding.Latin1.GetBytes(text)) { Header = udp };
    }

    private string Literal(out int length)
    {
        length = dice.Of(1, 1, 2, 2, 3);
        return $"\"{dice.Letters("kkmK7", length, length)}\"{dice.Maybe(5, ",nocase")}";
    }

    private int Distance() => dice.Of(0, 0, 0, 1, 2, 3, 9, 17, 140, -1, -2, -4, -11);

    private string Content()
    {
        var (start, reach) = dice.OneIn(4) ? ("offset", "depth") : ("distance", "within");
        var literal = Literal(out var length);
        return $"content:{dice.Maybe(3, "!")}{literal}"
            + (dice.OneIn(4) ? "" : $",{start} {Distance()}")
            + dice.Maybe(2, $",{reach} {length + dice.Of(0, 0, 1, 2, 5, 8, 14, 31)}")
            + dice.Maybe(12, ",endswith");
    }

    private string Fixed() => $"content:{Literal(out var length)},distance {dice.Of(0, 0, 1, -1)},within {length}";

    private string Length() => dice.Of(
        $"isdataat:{dice.Of(0, 3, 15, 16, 17, 30)},relative; content:!{Literal(out _)},distance {Distance()},within 17",
        $"isdataat:{dice.Maybe(2, "!")}{dice.Of(0, 1, 2, 5, 20, 130)}{(dice.OneIn(4) ? "" : ",relative")}",
        $"bufferlen:{dice.Of("<3", ">9", "!2", "1<>14", "0")},relative",
        $"dsize:{dice.Of("<3", ">9", "!2", "1<>14", "0")}");

    private string Test()
    {
        var (count, value, form) = dice.OneIn(3)
            ? (dice.Between(1, 4), dice.Of(0, 7, 15, 70, 77, 707), $",string,{dice.Of("dec", "hex", "oct")}")
            : (dice.Between(1, 3), dice.Of(0, 1, 0x6b, 0x6c, 0x6b6d, 0x6b6b6d, 0x100), dice.Maybe(2, ",little"));
        var relation = dice.Maybe(3, "!") + dice.Of("<", ">", "=", "<=", ">=", "&", "^");
        return $"byte_test:{count},{relation},{value},{Distance()}{(dice.OneIn(4) ? "" : ",relative")}{form}"
            + dice.Maybe(6, $",bitmask {dice.Of("0x0c", "0x61", "0xf0")}");
    }

    private string Jump() => dice.OneIn(6)
        ? $"byte_extract:1,{dice.Of(0, 1)},n,relative; content:\"k\",{dice.Of("distance", "within")} n"
        : $"byte_jump:{dice.Of(1, 1, 1, 2, 3, 0)},{dice.Of(0, 0, 1, -1, -3)}{(dice.OneIn(4) ? "" : ",relative")}"
            + dice.Maybe(2, ",little")
            + dice.Maybe(3, ",align")
            + dice.Maybe(4, $",multiplier {dice.Of(2, 3, 4)}")
            + dice.Maybe(3, $",bitmask {dice.Of("0x03", "0x06")}")
            + dice.Maybe(4, $",post_offset {dice.Of(1, 3, -2)}")
            + dice.Maybe(8, dice.Of(",from_beginning", ",from_end"));

    private string Pcre()
    {
        var body = dice.Join("", 1, 3, () => dice.OneIn(4) ? $"({Items()}|{Items()}){dice.Maybe(3, Times())}" : Item());
        var flags = string.Concat("ismAGE".Where(_ => dice.OneIn(7))) + dice.Maybe(2, "R");
        var (head, tail) = (dice.Maybe(3, dice.Of("^", "^", @"\b")), dice.Maybe(4, dice.Of("$", @"\b", "(?!m)")));
        return $"pcre:{dice.Maybe(4, "!")}\"/{head}{body}{tail}/{flags}\"";
    }

    /// <summary>A regex with strings whose first letter mostly does not come again in them.</summary>
    private string Words()
    {
        var body = dice.Join(dice.Of(".*", ".?", "|", "k+"), 1, 2, () => $"m{dice.Letters("kkkkkkm", 2, 5)}");
        return $"pcre:{dice.Maybe(4, "!")}\"/{dice.Maybe(4, "^")}{body}{dice.Maybe(6, "$")}/{dice.Maybe(2, "R")}\"";
    }

    private string Items() => dice.Join("", 1, 2, Item);

    private string Item() => dice.Of("k", "k", "m", "K", "7", @"\n", ".", @"\w", @"\s", "[^k]", "[km]", @"\S")
        + dice.Maybe(2, Times());

    private string Times() => dice.Of("?", "*", "+", "{2}", "{1,3}", "{2,}") + dice.Maybe(3, "?");
}
