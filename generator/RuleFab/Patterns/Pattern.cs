using System.Runtime.InteropServices;

namespace RuleFab.Patterns;

/// <summary>
/// A literal of one byte or more. A <c>nocase</c> pattern folds A-Z only and is stored in lower case, and a pattern
/// with no letter is never <c>nocase</c>: so two patterns are equal exactly when they match the same bytes.
/// </summary>
internal sealed record Pattern
{
    public Pattern(ReadOnlySpan<byte> bytes, bool noCase = false)
    {
        ArgumentOutOfRangeException.ThrowIfZero(bytes.Length);
        NoCase = noCase && (bytes.ContainsAnyInRange((byte)'a', (byte)'z')
            || bytes.ContainsAnyInRange((byte)'A', (byte)'Z'));
        Bytes = ImmutableCollectionsMarshal.AsImmutableArray(NoCase ? AsciiCase.Folded(bytes) : bytes.ToArray());
    }

    /// <summary>By bytes, and then case-sensitive before <c>nocase</c>.</summary>
    public static IComparer<Pattern> Order { get; } = Comparer<Pattern>.Create((a, b) =>
        a.Bytes.AsSpan().SequenceCompareTo(b.Bytes.AsSpan()) is var order and not 0
            ? order
            : a.NoCase.CompareTo(b.NoCase));

    public ImmutableArray<byte> Bytes { get; }

    public bool NoCase { get; }

    public int Length => Bytes.Length;

    public string Hex => Convert.ToHexStringLower(Bytes.AsSpan());

    /// <summary>Whether a text can be a pattern's <see cref="Hex"/>.</summary>
    public static bool IsHex(string text) => text.Length > 0 && text.Length % 2 == 0 && text.All(char.IsAsciiHexDigit);

    public bool Equals(Pattern? other) =>
        other is not null && NoCase == other.NoCase && Bytes.AsSpan().SequenceEqual(other.Bytes.AsSpan());

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.AddBytes(Bytes.AsSpan());
        hash.Add(NoCase);
        return hash.ToHashCode();
    }

    /// <summary>As a Snort rule would write it: <c>"GET|0d 0a|" nocase</c>.</summary>
    public override string ToString() => $"\"{ByteText.Of(Bytes.AsSpan())}\"{(NoCase ? " nocase" : "")}";
}
