using RuleFab.Patterns;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Engines.Hashed;

/// <summary>Model-written sets on which a hash of a fixed window would fail.</summary>
internal static class HardPatterns
{
    private static readonly string Common = string.Concat(Enumerable.Repeat("User-Agent: Mozilla/", 4));

    public static Dictionary<string, Func<IEnumerable<Pattern>>> Sets { get; } = new()
    {
        ["one prefix"] = () => Numbered(number => $"{Common}{number:d4}"),
        ["one suffix"] = () => Numbered(number => $"{number:d4}{Common}"),
        ["both"] = () => Numbered(number => $"{Common}{number:d4}{Common}/i"),
        ["every byte"] = () => Enumerable.Range(0, 512).Select(value => new Pattern([(byte)value], value > 255)),
        ["every two bytes"] = () =>
            Enumerable.Range(0, 1 << 16).Select(two => new Pattern([(byte)two, (byte)(two >> 8)])),
        ["every case"] = () => Enumerable.Range(0, 1 << 10).Select(upper =>
            new Pattern([.. "passphrase".Select((letter, at) => (byte)(letter ^ (((upper >> at) & 1) << 5)))])),
        ["every suffix"] = () => Enumerable.Range(1, 100).Select(length => new Pattern(Long.AsSpan(^length))),
        ["long runs"] = () => Enumerable.Range(120, 16).Select(length => new Pattern(new byte[length])),
        ["3,500 bytes"] = () => [new(Long), new(Long.AsSpan(1), noCase: true)],
    };

    private static byte[] Long => [.. Enumerable.Range(0, 3500).Select(index => (byte)(index * index / 7))];

    private static IEnumerable<Pattern> Numbered(Func<int, string> text) =>
        Enumerable.Range(0, 2000).Select(text).Select(Notation.Pattern);
}
