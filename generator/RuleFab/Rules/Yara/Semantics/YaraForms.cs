using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Hex;
using RuleFab.Rules.Model;

namespace RuleFab.Rules.Yara.Semantics;

/// <summary>One form of a YARA string, before <c>fullword</c> is applied.</summary>
/// <param name="Sought">What it matches.</param>
/// <param name="Wide">A letter beside it takes two bytes.</param>
internal sealed record YaraForm(StringForm Sought, bool Wide)
{
    /// <summary>YARA may overlook a longer match, or cut it short. Null if it finds every match.</summary>
    public int? Reach { get; init; }

    /// <summary>Where YARA may miss a match because it cuts the string, the matches that it does find.</summary>
    public StringForm? AsCut { get; init; }

    /// <summary>The tool asks more of a match, so it may pass over any of these.</summary>
    public bool IsLoose { get; init; }

    /// <summary>What <c>fullword</c> XORs the bytes beside a match with, before it looks for letters.</summary>
    public byte WordKey { get; init; }
}

/// <summary>What YARA, or YARA-X, searches for when it is given a string.</summary>
internal static class YaraForms
{
    /// <summary>
    /// YARA's <c>YR_RE_SCAN_LIMIT</c>: it follows a match so far to each side of its atom, a few bytes that it picks.
    /// Wherever that lies, a match of this length is found.
    /// </summary>
    private const int Reach = 4096;

    /// <summary>YARA-X ends a greedy repeat one byte sooner.</summary>
    private const int ReachOfYaraX = Reach - 1;

    public static Caveat BeyondReach { get; } = Caveat.Host("a match may be longer than the 4,096 bytes YARA follows");

    public static Caveat OneEnd { get; } = Caveat.Host("YARA tries only one length of what precedes a long jump");

    public static Caveat LooseBase64 { get; } = Caveat.Host("YARA-X decodes the bytes around a base64 string");

    public static IEnumerable<YaraForm> Of(YaraLogic logic, int index)
    {
        var (definition, isYaraX) = (logic.Written.Strings[index], logic.Written.Namespace.IsYaraX);
        var modifiers = definition.Modifiers;
        return LiteralForm.All(modifiers.Ascii, modifiers.Wide, modifiers.NoCase).SelectMany(form => definition switch
        {
            YaraString.Text text => Of(text, form, isYaraX),
            YaraString.Hex hex => [Of(hex, isYaraX)],
            _ => [Of(logic.Regexes[index]!, form.Wide, modifiers.FullWord)],
        });
    }

    public static bool IsLoose(YaraString definition, bool isYaraX) =>
        isYaraX && definition.Modifiers is not { Base64: null, Base64Wide: null };

    /// <summary>Whether it is a reason why YARA may overlook a match.</summary>
    public static bool IsDoubt(string reason) => reason == BeyondReach.Reason || reason == OneEnd.Reason;

    private static IEnumerable<YaraForm> Of(YaraString.Text text, LiteralForm form, bool isYaraX) =>
        text.Literals(form).Select((literal, nth) => new YaraForm(StringForm.Of(literal), form.Wide)
        {
            IsLoose = IsLoose(text, isYaraX),
            WordKey = isYaraX && text.Modifiers.Xor is var (first, _) ? (byte)(first + nth) : default,
        });

    private static YaraForm Of(YaraString.Hex hex, bool isYaraX)
    {
        var sought = StringForm.Of(hex.Pattern);
        return sought.IsLiteral
            ? new YaraForm(sought, Wide: false)
            : Of(sought, JumpChain.Of(sought.Regex, _ => !isYaraX), wide: false, isYaraX);
    }

    private static YaraForm Of(RegexPattern regex, bool wide, bool fullWord)
    {
        var isYaraX = regex.Flavour == RegexFlavour.YaraX;
        var chain = JumpChain.Of(regex.Root, item => !isYaraX && regex.CountedDots.Contains(item))
            .AsDistances()
            .Map(piece => wide ? piece.Wide() : piece);
        chain = fullWord && !chain.Jumps.IsEmpty ? chain.Map(piece => HexRegex.FullWord(piece, wide)) : chain;
        return Of(new StringForm(chain.Joined(), null), chain, wide, isYaraX);
    }

    private static YaraForm Of(StringForm sought, JumpChain chain, bool wide, bool isYaraX)
    {
        var reach = isYaraX ? ReachOfYaraX : Reach;
        return new YaraForm(sought, wide)
        {
            Reach = chain.Pieces.All(piece => piece.MaxLength() <= reach) ? null : reach,
            AsCut = chain.FromPreferredEnds() is { } cut ? new StringForm(cut, sought.Literal) : null,
        };
    }
}
