using System.Globalization;

namespace RuleFab.Diagnostics;

/// <summary>How messages write numbers and quote a user's text.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    public static string Number(long number) => number.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Such as <c>1 rule</c> or <c>4,022 rules</c>.</summary>
    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Such as <c>a, b and c</c>, or past so many <c>a, b and 7 more</c>.</summary>
    public static string List(IReadOnlyList<string> items, int most = 8) => items.Count switch
    {
        <= 1 => string.Concat(items),
        _ when items.Count > most => $"{string.Join(", ", items.Take(most))} and {Number(items.Count - most)} more",
        _ => $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}",
    };

    /// <summary>A path as it would be typed in a command. Double quotes serve in every shell, where they do.</summary>
    public static string Path(string path) => PrintableText.Of(
        path.All(one => char.IsLetterOrDigit(one) || "/\\:._-+=,@".Contains(one)) ? path
        : path.Any("\"$`!".Contains) ? $"'{path.Replace("'", "'\\''", StringComparison.Ordinal)}'"
        : $"\"{path}\"");

    /// <summary>In single quotes, and cut short where it would flood the message.</summary>
    public static string Quote(string text) =>
        text.Length > LongestQuote ? $"'{text.AsSpan(0, LongestQuote)}...'" : $"'{text}'";
}
