using System.Globalization;
using System.Numerics;

namespace RuleFab.Rtl;

/// <summary>Sizes past which no FPGA would hold a core. They are refused before anything large is built.</summary>
internal static class HardwareLimits
{
    public const long TableBits = 64 << 20;

    /// <summary>For an engine that has a copy of most tables for every two lanes of a wide bus.</summary>
    public const long CopiedTableBits = 512 << 20;

    /// <summary>For the engines whose logic grows with the patterns.</summary>
    public const long LogicPatternBytes = 2_000_000;

    /// <summary>For a decision diagram, which may need a node for each bit of each pattern.</summary>
    public const long BddNodes = 8_000_000;

    /// <summary>For an engine that compares each byte of each pattern apart.</summary>
    public const long ComparatorGates = 3_000_000;

    public const long RegexStates = 1_000_000;

    public const long RegexPositions = 100_000_000;

    /// <param name="states">Of the automata, in which a counter or a shift register is one.</param>
    /// <param name="positions">With those written out too, which bounds the shift registers.</param>
    public static void CheckRegexes(long states, long positions)
    {
        const string Remedy = "use fewer regexes, or lower their counts";
        Check(states, RegexStates, "states of regexes", Remedy);
        Check(positions, RegexPositions, "positions of regexes, with their repeats written out", Remedy);
    }

    public static void CheckTableBits<T>(T bits, string remedy, long limit = TableBits)
        where T : IBinaryInteger<T> => Check(bits, limit, "bits of tables", remedy);

    public static void CheckLogicPatternBytes(long bytes) => Check(
        bytes,
        LogicPatternBytes,
        "bytes of patterns in logic",
        "use --arch bitmap-ac, whose logic does not grow with the rules, or --match fast-patterns");

    public static void Check<T>(T size, long limit, string unit, string remedy)
        where T : IBinaryInteger<T>
    {
        if (long.CreateSaturating(size) > limit)
        {
            var cause = string.Create(
                CultureInfo.InvariantCulture, $"the core needs {size:N0} {unit}; the limit is {limit:N0}");
            throw TooLarge(cause, remedy);
        }
    }

    public static BadInputException TooLarge(string cause, string remedy) => new("core-too-large", null, cause, remedy);
}
