namespace RuleFab.TestSupport.Soak;

/// <summary>Seeded rule sets, as text.</summary>
internal sealed class SoakRules(int seed)
{
    private static readonly string[] Alphabets =
        ["ab", "aAbB", "\0\u00ff", "\0\u0001a", "@`[{azAZ", "etaoin shrdlu/.", "\u0080\u00c1\u00e1Aa"];

    private static readonly string AllBytes = string.Concat(Enumerable.Range(0, 256).Select(value => (char)value));

    private readonly Dice dice = new(seed);

    /// <summary>Patterns over few bytes, many of them the starts and ends of others.</summary>
    public ImmutableArray<string> Literals()
    {
        var alphabet = dice.OneIn(5) ? AllBytes : dice.Of(Alphabets);
        var (longest, noCase) = (dice.Of(1, 3, 6, 6, 12, 12, 20, 70), dice.Of(0, 0, 1, 2, 3));
        var count = dice.Between(1, Math.Min(dice.Of(1, 3, 8, 8, 16, 70), 400 / longest));
        var texts = new List<string>();
        while (texts.Count < count)
        {
            var other = texts.Count == 0 ? "" : dice.Of<string>([.. texts]);
            var cut = dice.Between(0, other.Length);
            var text = dice.Between(0, 7) switch
            {
                0 => other[cut..],
                1 => other[..cut] + dice.Letters(alphabet, 0, 2),
                2 => dice.Letters(alphabet, 0, 2) + other[cut..],
                3 => dice.Letters(alphabet, 0, 1) + new string(dice.Of<char>(alphabet), dice.Between(1, longest)),
                _ => dice.Letters(alphabet, 1, longest),
            };
            texts.AddRange(text is "" ? [] : [text]);
        }

        string Hex(string text) => string.Join(' ', text.Select(value => $"{(int)value:x2}"));
        return [.. texts.Select(text => $"\"|{Hex(text)}|\"{(dice.Between(1, 3) <= noCase ? " nocase" : "")}\n")];
    }

    public ImmutableArray<string> Regexes()
    {
        var regexes = new RandomRegexes(seed, regular: dice.OneIn(2), longestCount: dice.Of(3, 4, 12, 40));
        var lines = Some(dice.Of(2, 6, 12), _ => $"regex {regexes.Next()}\n");
        return [.. lines, .. dice.OneIn(3) ? Literals().Take(4) : []];
    }

    public ImmutableArray<string> Snort()
    {
        var rules = new RandomRules(seed);
        string Port() => dice.Of("any", "any", "80", "!53", "1024:", "[21,8000:8100]");
        string Address() => dice.Of("any", "any", "any", "10.0.0.0/8", "!192.0.2.1", "2001:db8::/32");
        return Some(6, sid =>
            $"{dice.Of("alert", "alert", "drop", "pass")} {dice.Of("tcp", "udp")} {Address()} {Port()} "
            + $"{dice.Of("->", "->", "<>")} {Address()} {Port()} ( "
            + dice.Maybe(4, dice.Of("ttl:<5; ", "flow:to_server; ", "id:7; ", "tos:!4; ", "fragbits:D; "))
            + $"{rules.Options(RandomRules.Everything)} sid:{sid}; )\n");
    }

    public ImmutableArray<string> ClamAvBodies() => Some(5, new RandomSignatures(seed).BodySignature);

    public ImmutableArray<string> ClamAvLogic() => Some(4, new RandomSignatures(seed).LogicalSignature);

    public ImmutableArray<string> Yara()
    {
        var signatures = new RandomSignatures(seed);
        return Some(4, number => signatures.YaraRule(number - 1));
    }

    private ImmutableArray<string> Some(int most, Func<int, string> rule) =>
        [.. Enumerable.Range(1, dice.Between(1, most)).Select(rule)];
}
