using RuleFab.Rules.Text;

namespace RuleFab.Rules.ClamAv;

internal enum OffsetBase
{
    /// <summary><c>*</c></summary>
    Anywhere,

    /// <summary><c>n</c></summary>
    FileStart,

    /// <summary><c>EOF-n</c></summary>
    FileEnd,

    /// <summary><c>EP+n</c> and <c>EP-n</c></summary>
    EntryPoint,

    /// <summary><c>Sx+n</c></summary>
    SectionStart,

    /// <summary><c>SL+n</c></summary>
    LastSectionStart,

    /// <summary><c>SEx</c>: anywhere in that section.</summary>
    WholeSection,

    /// <summary><c>VI</c>: at a key of a PE file's version information.</summary>
    VersionInfo,

    /// <summary><c>$x</c>: the signature belongs to that macro group, and raises no alert of its own.</summary>
    MacroGroup,
}

/// <summary>Where the first byte of a match must lie.</summary>
/// <param name="Base">What the distance is counted from.</param>
/// <param name="Distance">Bytes after the base, or before it if negative.</param>
/// <param name="MaxShift">How much later the match may start.</param>
/// <param name="Index">The number of the section or of the macro group.</param>
internal readonly record struct SignatureOffset(OffsetBase Base, long Distance = 0, long MaxShift = 0, int Index = 0)
{
    public const int LastMacroGroup = 31;

    private const string Kind = "bad-offset";
    private const string Remedy = "write *, n, EOF-n, EP+n, EP-n, Sx+n, SL+n, SEx or VI, and ,shift after it if needed";

    public static SignatureOffset Anywhere => default;

    public static SignatureOffset Parse(SourceCursor field)
    {
        var offset = field.Take('*') ? Anywhere : Place(field);
        if (offset.Base != OffsetBase.Anywhere && field.Take(','))
        {
            offset = offset with { MaxShift = field.TakeNumber(uint.MaxValue) ?? 0 };
        }

        return field.AtEnd ? offset : throw field.Expected(Kind, "the end of the offset", Remedy);
    }

    private static SignatureOffset Place(SourceCursor field) => field.Next switch
    {
        'E' when field.Take("EOF-"u8) => new(OffsetBase.FileEnd, -Number(field)),
        'E' when field.Take("EP+"u8) => new(OffsetBase.EntryPoint, Number(field)),
        'E' when field.Take("EP-"u8) => new(OffsetBase.EntryPoint, -Number(field)),
        'S' when field.Take("SL+"u8) => new(OffsetBase.LastSectionStart, Number(field)),
        'S' when field.Take("SE"u8) => new(OffsetBase.WholeSection, Index: (int)Number(field, ushort.MaxValue)),
        'S' when field.Take('S') => InSection(field),
        'V' when field.Take("VI"u8) => new(OffsetBase.VersionInfo),
        '$' when field.Take('$') => InMacroGroup(field),
        _ => new(OffsetBase.FileStart, Number(field)),
    };

    private static SignatureOffset InSection(SourceCursor field)
    {
        var section = (int)Number(field, ushort.MaxValue);
        return field.Take('+')
            ? new(OffsetBase.SectionStart, Number(field), Index: section)
            : throw field.Expected(Kind, "'+'", Remedy);
    }

    private static SignatureOffset InMacroGroup(SourceCursor field)
    {
        var group = (int)Number(field, LastMacroGroup);
        field.Take('$');
        return new(OffsetBase.MacroGroup, Index: group);
    }

    private static long Number(SourceCursor field, long max = uint.MaxValue) =>
        field.TakeNumber(max) ?? throw field.Expected(Kind, "an offset", Remedy);
}
