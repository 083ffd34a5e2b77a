using System.Buffers;
using System.Globalization;
using System.Text;
using RuleFab.Diagnostics;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.ClamAv;

/// <summary>Reads one subsignature, and tells its five kinds apart as ClamAV does.</summary>
internal sealed class SubsignatureParser(SourceCursor text, DiagnosticBag diagnostics)
{
    private static readonly SearchValues<byte> PcreFlags = SearchValues.Create("greismxAEU"u8);

    public Subsignature Parse(int index, int count) =>
        text.Take('$') ? Macro()
        : text.Rest.Contains((byte)'/') ? Pcre(index)
        : text.Take("fuzzy_img#"u8) ? FuzzyImage()
        : text.Rest.Contains((byte)'#') ? new ByteCompareParser(text).Parse(count)
        : Body();

    private static BodyModifiers Modifiers(SourceCursor letters)
    {
        var modifiers = BodyModifiers.None;
        while (!letters.AtEnd)
        {
            modifiers |= letters.Next switch
            {
                'i' => BodyModifiers.NoCase,
                'w' => BodyModifiers.Wide,
                'a' => BodyModifiers.Ascii,
                'f' => BodyModifiers.FullWord,
                _ => throw letters.Expected("bad-modifier", "a modifier", "write any of i, w, a and f after '::'"),
            };
            letters.TakeBytes(1);
        }

        return modifiers;
    }

    /// <summary>The forms are hex, offset:hex, hex::modifiers and offset:hex::modifiers.</summary>
    private Subsignature.Body Body()
    {
        var fields = text.TakeFields(':').Take(5).ToList();
        var hasOffset = fields.Count is 2 or 4;
        var offset = hasOffset ? SignatureOffset.Parse(fields[0]) : SignatureOffset.Anywhere;
        var pattern = new BodyParser(fields[hasOffset ? 1 : 0], diagnostics).Parse();
        var modifiers = fields.Count is 3 or 4 ? Modifiers(fields[^1]) : BodyModifiers.None;
        if (fields.Count == 5)
        {
            diagnostics.Warning("ignored-text", fields[1].Location,
                "with so many colons, ClamAV ignores all that follows the first",
                "write the modifiers once, at the end of the subsignature");
        }
        else if (fields.Count > 2 && fields[^2] is { AtEnd: false } stray)
        {
            diagnostics.Warning("ignored-text", stray.Location, $"ClamAV ignores {stray.Found} here",
                "write '::' before the modifiers");
        }

        return new Subsignature.Body(offset, pattern, modifiers);
    }

    private Subsignature.Pcre Pcre(int index)
    {
        const string Remedy = "write trigger/regex/flags, as in 0&1/ab+c/i, with flags from g r e i s m x A E U";
        var head = text.TakeField(text.Rest.IndexOf((byte)'/'));
        var offset = head.Rest.IndexOf((byte)':') is var colon and >= 0
            ? SignatureOffset.Parse(head.TakeField(colon))
            : SignatureOffset.Anywhere;
        head.Take(':');
        var trigger = new ExpressionParser(head, index, diagnostics).Parse();
        text.Take('/');
        if (text.Rest.LastIndexOf((byte)'/') is not (var length and > 0))
        {
            throw text.Error("bad-pcre", "the regex is empty or has no closing '/'", Remedy);
        }

        var start = text.Location;
        var source = Encoding.Latin1.GetString(text.TakeBytes(length));
        text.Take('/');
        var flags = Encoding.Latin1.GetString(text.TakeWhile(PcreFlags));
        if (text.Rest.StartsWith("::"u8))
        {
            diagnostics.Warning("ignored-text", text.Location, $"ClamAV ignores {text.Found} after a regex", Remedy);
        }
        else if (!text.AtEnd)
        {
            throw text.Expected("bad-pcre", "a flag", Remedy);
        }

        return new Subsignature.Pcre(offset, trigger, source, flags) { Start = start };
    }

    private Subsignature.Macro Macro() =>
        text.Take('{') && text.TakeNumber() is { } min && text.Take('-') && text.TakeNumber() is { } max
        && text.Take('}') && text.TakeNumber(SignatureOffset.LastMacroGroup) is { } group
        && text.Take('$') && text.AtEnd
            ? new Subsignature.Macro(new ClosedRange(min, max), (int)group)
            : throw text.Expected("bad-macro", "the rest of a macro", "write ${min-max}group$, as in ${6-7}12$");

    private Subsignature.FuzzyImage FuzzyImage()
    {
        var start = text.Position;
        var digits = text.TakeWhile(SourceCursor.HexDigits);
        var distance = text.Take('#') ? text.TakeNumber() : 0;
        if (digits.Length != 16 || distance is null || !text.AtEnd)
        {
            throw text.ErrorAt(start, "bad-image-hash", "this is not an image hash",
                "write fuzzy_img#, 16 hex digits and #0, as `sigtool --fuzzy-img` gives them");
        }

        var hash = ulong.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        return new Subsignature.FuzzyImage(hash, (int)distance);
    }
}
