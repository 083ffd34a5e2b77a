using RuleFab.Rules.Yara.Semantics;

namespace RuleFab.Rules.Yara.Syntax;

/// <summary>Reads one definition of a rule's <c>strings</c> section.</summary>
internal sealed class StringParser(TokenReader tokens, ExpansionBudget budget)
{
    private const string Kind = "bad-modifier";

    private static readonly string[] HexModifiers = ["private"];
    private static readonly string[] RegexModifiers = [.. HexModifiers, "nocase", "ascii", "wide", "fullword"];
    private static readonly string[] TextModifiers = [.. RegexModifiers, "xor", "base64", "base64wide"];

    private static readonly (string, string)[] Conflicts =
    [
        ("xor", "nocase"),
        ("base64", "nocase"), ("base64", "xor"), ("base64", "fullword"),
        ("base64wide", "nocase"), ("base64wide", "xor"), ("base64wide", "fullword"),
    ];

    public YaraString Parse()
    {
        const string Remedy = @"define a string as $name = ""text"", $name = { 4d 5a } or $name = /regex/";
        if (tokens.Current.Text is not ['$', .. var name] || name.EndsWith('*'))
        {
            throw tokens.Expected("the name of a string", Remedy);
        }

        tokens.Take();
        tokens.Expect("=", Remedy);
        switch (tokens.Current)
        {
            case { Kind: TokenKind.HexString }:
                var parser = new HexStringParser(tokens.Inside(tokens.Take()));
                var pattern = parser.Parse();
                tokens.NoteYaraX(parser.IsYaraX);
                return new YaraString.Hex(name, Modifiers("a hex string", HexModifiers), pattern);
            case { Value: Expression.Regex regex }:
                tokens.Take();
                return new YaraString.Regex(name, Modifiers("a regex", RegexModifiers), regex.Value);
            case { Value: Expression.Text text }:
                return Text(name, tokens.Take(), text.Value);
            default:
                throw tokens.Expected("a text, a hex string or a regex", Remedy);
        }
    }

    private YaraString.Text Text(string name, Token token, ImmutableArray<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            throw tokens.Error(token, "empty-pattern", "this text is empty", "give it a character, or remove it");
        }

        var modifiers = Modifiers("a text", TextModifiers);
        if (modifiers.Xor is var (first, last))
        {
            var forms = (modifiers.Wide ? 2 : 0) + (modifiers.Ascii || !modifiers.Wide ? 1 : 0);
            budget.SpendOnXor(last - first + 1, forms * bytes.Length, tokens.Locate(token));
        }

        return new YaraString.Text(name, modifiers, bytes);
    }

    private StringModifiers Modifiers(string owner, string[] allowed)
    {
        var modifiers = new StringModifiers();
        List<string> seen = [];
        while (TextModifiers.Contains(tokens.Current.Text) && tokens.Following.Text is not ("rule" or "global"))
        {
            var word = tokens.Take();
            if (!allowed.Contains(word.Text))
            {
                throw tokens.Error(word, Kind, $"{owner} cannot be '{word.Text}'", $"use {string.Join(", ", allowed)}");
            }

            if (seen.Find(earlier => Clash(earlier, word.Text)) is { } other)
            {
                throw tokens.Error(word, Kind, $"'{word.Text}' cannot follow '{other}'", "remove one of the two");
            }

            seen.Add(word.Text);
            modifiers = With(modifiers, word.Text);
        }

        return modifiers;
    }

    private static bool Clash(string a, string b) => a == b || Conflicts.Contains((a, b)) || Conflicts.Contains((b, a));

    private StringModifiers With(StringModifiers modifiers, string word) => word switch
    {
        "nocase" => modifiers with { NoCase = true },
        "ascii" => modifiers with { Ascii = true },
        "wide" => modifiers with { Wide = true },
        "fullword" => modifiers with { FullWord = true },
        "xor" => modifiers with { Xor = Keys() },
        "base64" => modifiers with { Base64 = Alphabet() },
        "base64wide" => modifiers with { Base64Wide = Alphabet() },
        _ => modifiers with { Private = true },
    };

    private (byte First, byte Last) Keys()
    {
        if (!tokens.Take("("))
        {
            return (byte.MinValue, byte.MaxValue);
        }

        var first = Key(least: 0);
        var last = tokens.Take("-") ? Key(least: first) : first;
        tokens.Expect(")", "write xor(key) or xor(first-last)");
        return (first, last);
    }

    private byte Key(byte least)
    {
        var token = tokens.Current;
        if (token.Value is not Expression.Integer { Value: var key } || key < least || key > byte.MaxValue)
        {
            throw tokens.Error(token, Kind, $"this key must be from {least} to 255", "write xor(first-last)");
        }

        tokens.Take();
        return (byte)key;
    }

    private ImmutableArray<byte> Alphabet()
    {
        if (!tokens.Take("("))
        {
            return Base64Forms.StandardAlphabet;
        }

        var token = tokens.Current;
        var alphabet = tokens.ExpectText("an alphabet");
        tokens.Expect(")", "close the bracket after the alphabet");
        return alphabet.Length == Base64Forms.StandardAlphabet.Length
            ? alphabet
            : throw tokens.Error(token, Kind, $"the alphabet's length is {alphabet.Length}", "give it 64 bytes");
    }
}
