using RuleFab.Engines.BitmapAc;
using RuleFab.Engines.Hashed;
using RuleFab.Engines.Hashed.Models;
using RuleFab.Patterns;
using RuleFab.Traffic;

namespace RuleFab.Bench.Suites;

/// <summary>
/// Searches, with the table model, for a period of bytes whose repetition is slowest. It starts from pieces of the
/// patterns, and keeps each random change that is slower.
/// </summary>
internal static class SlowInput
{
    private const int LongestStart = 12;
    private const int Starts = 12;
    private const int Changes = 3000;
    private const int Periods = 16;
    private const int ResultBytes = 60_000;

    public static byte[] Find(Machine machine, int width)
    {
        double Cost(byte[] period)
        {
            var model = new BitmapAcModel(machine, width);
            model.Scan(Repeat(period, Periods * period.Length));
            return (model.Counts.Cycles - 3.0) / (Periods * period.Length);
        }

        return Search(Cost, Pieces(machine.Keys.Literals.Select(code => code.Literal), length => ..length));
    }

    /// <summary>The cost is in steps a byte, once the longest walks have room.</summary>
    public static byte[] Find(HashedTables tables)
    {
        const int Lead = 128;
        var model = new HashedModel(tables);
        double Cost(byte[] period) => model.Scan(Repeat(period, Lead + period.Length))
            .Sum(finding => finding.End > Lead ? finding.Steps?.Count ?? 0 : 0) / (double)period.Length;

        return Search(Cost, Pieces(tables.Division.Longs.Select(key => key.Pattern), length => ^length..));
    }

    private static List<byte[]> Pieces(IEnumerable<Pattern> patterns, Func<int, Range> part) =>
    [
        .. patterns
            .SelectMany(
                pattern => Enumerable.Range(1, Math.Min(LongestStart, pattern.Length)),
                (pattern, length) => pattern.Bytes.AsSpan()[part(length)].ToArray())
            .DistinctBy(Convert.ToHexString),
    ];

    private static byte[] Search(Func<byte[], double> costOf, List<byte[]> pieces)
    {
        var random = new SplitMix(1);
        byte[] Climb(byte[] period)
        {
            var cost = costOf(period);
            for (var change = 0; change < Changes; change++)
            {
                var (from, piece) = (random.Below(period.Length), pieces[random.Below(pieces.Count)]);
                var until = Math.Min(period.Length, from + random.Below(3));
                byte[] other = [.. period[..from], .. piece[..(1 + random.Below(piece.Length))], .. period[until..]];
                (period, cost) = costOf(other) is var dearer && dearer > cost ? (other, dearer) : (period, cost);
            }

            return period;
        }

        return Repeat(pieces.OrderByDescending(costOf).Take(Starts).Select(Climb).MaxBy(costOf)!, ResultBytes);
    }

    private static byte[] Repeat(byte[] period, int length) =>
        [.. Enumerable.Range(0, length).Select(index => period[index % period.Length])];
}
