using System.Buffers.Text;

namespace RuleFab.Rules.Yara.Semantics;

/// <summary>What a text looks like inside a longer one that was encoded in base64.</summary>
internal static class Base64Forms
{
    public static ImmutableArray<byte> StandardAlphabet { get; } =
        [.. "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"u8];

    /// <summary>
    /// One form for each place in a group of three bytes at which the text can start. A form has only the letters
    /// whose six bits all come from the text, so a single byte in the middle of a group has none.
    /// </summary>
    public static IEnumerable<byte[]> Of(ImmutableArray<byte> text, ImmutableArray<byte> alphabet)
    {
        for (var lead = 0; lead < 3; lead++)
        {
            byte[] padded = [.. new byte[lead], .. text];
            var encoded = new byte[Base64.GetMaxEncodedToUtf8Length(padded.Length)];
            Base64.EncodeToUtf8(padded, encoded, out _, out _);
            var (first, end) = (((8 * lead) + 5) / 6, 8 * padded.Length / 6);
            if (first < end)
            {
                yield return [.. encoded[first..end].Select(letter => alphabet[StandardAlphabet.IndexOf(letter)])];
            }
        }
    }
}
