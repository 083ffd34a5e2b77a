using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Rules.Hex;
using RuleFab.Rules.Model;
using RuleFab.Rules.Yara.Semantics;

namespace RuleFab.Rules.Yara;

/// <summary>What follows a string's value.</summary>
internal sealed record StringModifiers
{
    public bool NoCase { get; init; }

    public bool Ascii { get; init; }

    public bool Wide { get; init; }

    public bool FullWord { get; init; }

    public bool Private { get; init; }

    /// <summary>The keys of <c>xor</c>, with both ends included.</summary>
    public (byte First, byte Last)? Xor { get; init; }

    /// <summary>The alphabet of <c>base64</c>, or null without that modifier.</summary>
    public ImmutableArray<byte>? Base64 { get; init; }

    /// <summary>The alphabet of <c>base64wide</c>, or null without that modifier.</summary>
    public ImmutableArray<byte>? Base64Wide { get; init; }
}

/// <summary>A regex as it stands between its slashes, with one character for each byte, and its flags.</summary>
internal sealed record YaraRegex(string Source, bool NoCase, bool DotAll)
{
    /// <summary>Where its source starts.</summary>
    public SourceLocation? Start { get; init; }
}

/// <summary>An entry of a rule's <c>strings</c> section. Its name has no <c>$</c>, and may be empty.</summary>
internal abstract record YaraString(string Name, StringModifiers Modifiers)
{
    public virtual IEnumerable<Pattern> Literals() => [];

    /// <summary>What a file holds if the string has a match in it.</summary>
    public virtual Requirement Requirement() => Rules.Model.Requirement.None;

    public sealed record Text(string Name, StringModifiers Modifiers, ImmutableArray<byte> Bytes)
        : YaraString(Name, Modifiers)
    {
        /// <summary>Every form of the text. YARA widens it first, and then applies xor or base64.</summary>
        public override IEnumerable<Pattern> Literals() =>
            LiteralForm.All(Modifiers.Ascii, Modifiers.Wide, Modifiers.NoCase).SelectMany(Literals);

        public IEnumerable<Pattern> Literals(LiteralForm form) => Encodings(form.Of(Bytes.AsSpan()));

        public override Requirement Requirement() =>
            Requirements.AnyOf(Literals().Select(literal => new Requirement.Literal(literal)));

        private IEnumerable<Pattern> Encodings(Pattern plain) => Modifiers switch
        {
            { Xor: var (first, last) } => Enumerable.Range(first, last - first + 1)
                .Select(key => new Pattern([.. plain.Bytes.Select(value => (byte)(value ^ key))])),
            { Base64: null, Base64Wide: null } => [plain],
            _ => InBase64(plain, Modifiers.Base64, wide: false)
                .Concat(InBase64(plain, Modifiers.Base64Wide, wide: true)),
        };

        private static IEnumerable<Pattern> InBase64(Pattern plain, ImmutableArray<byte>? alphabet, bool wide) =>
            alphabet is { } letters
                ? Base64Forms.Of(plain.Bytes, letters).Select(text => new LiteralForm(wide, NoCase: false).Of(text))
                : [];
    }

    public sealed record Hex(string Name, StringModifiers Modifiers, HexPattern Pattern) : YaraString(Name, Modifiers)
    {
        public override IEnumerable<Pattern> Literals() => Pattern.Literals();

        public override Requirement Requirement() => Pattern.Requirement();
    }

    public sealed record Regex(string Name, StringModifiers Modifiers, YaraRegex Expression)
        : YaraString(Name, Modifiers);
}
