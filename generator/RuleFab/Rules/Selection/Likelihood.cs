using System.Text;
using RuleFab.Patterns;

namespace RuleFab.Rules.Selection;

/// <summary>
/// A rough chance that a pattern starts at a given byte of ordinary traffic. It only ranks the literals of one rule,
/// so a poor guess costs false positives and never a match.
/// </summary>
internal static class Likelihood
{
    /// <summary>About once in a gigabyte.</summary>
    public const double Rare = 1e-9;

    /// <summary>What any run of bytes inside <see cref="StockPhrases"/> counts for, however long it is.</summary>
    private const int StockPhraseBits = 10;

    private const int ShortestStockPhrase = 4;

    /// <summary>Keeps the chance above zero, so that chances can still be added and compared.</summary>
    private const int MostBits = 1000;

    private static readonly byte[] StockPhrases = Encoding.ASCII.GetBytes(
        "get / http/1.1\r\nhost: www.\npost /index.html http/1.0\r\nuser-agent: mozilla/5.0 (windows nt 10.0; win64; "
        + "x64) applewebkit/537.36 (khtml, like gecko) chrome/\nmozilla/4.0 (compatible; msie \r\naccept: */*\r\n"
        + "accept-encoding: gzip, deflate\r\naccept-language: en-us\r\nconnection: keep-alive\r\nconnection: close\r\n"
        + "content-type: text/html; charset=utf-8\r\ncontent-type: application/x-www-form-urlencoded\r\n"
        + "content-length: \r\ncache-control: no-cache\r\npragma: no-cache\r\nreferer: http://www.\r\ncookie: \r\n"
        + "set-cookie: \r\nlocation: https://\r\nserver: \r\ncontent-disposition: form-data; name=\"\r\n\r\n"
        + "http/1.1 200 ok\r\n<!doctype html><html><head><title></title><script type=\"text/javascript\">function("
        + "</script></head><body></body></html>\nthis program cannot be run in dos mode.");

    public static double Of(Pattern pattern)
    {
        var bytes = pattern.Bytes.AsSpan();
        var bits = 0;
        for (var start = 0; start < bytes.Length && bits < MostBits;)
        {
            var stock = StockPhraseLength(bytes[start..]);
            bits += stock > 0 ? StockPhraseBits : Bits(bytes, start);
            start += Math.Max(stock, 1);
        }

        // Of two patterns that are otherwise alike, the nocase one matches more.
        return Math.ScaleB(pattern.NoCase ? 1.5 : 1, -bits);
    }

    private static int Bits(ReadOnlySpan<byte> bytes, int index) => (char)bytes[index] switch
    {
        _ when index > 0 && bytes[index] == bytes[index - 1] => 1,
        '\0' => 2,
        ' ' or '\r' or '\n' or '\xff' or (>= 'a' and <= 'z') => 4,
        > ' ' and <= '~' => 5,
        _ => 7,
    };

    private static int StockPhraseLength(ReadOnlySpan<byte> bytes)
    {
        Span<byte> folded = stackalloc byte[Math.Min(bytes.Length, 64)];
        var length = 0;
        while (length < folded.Length)
        {
            folded[length] = AsciiCase.Fold(bytes[length]);
            if (length + 1 >= ShortestStockPhrase && StockPhrases.AsSpan().IndexOf(folded[..(length + 1)]) < 0)
            {
                break;
            }

            length++;
        }

        return length >= ShortestStockPhrase ? length : 0;
    }
}
