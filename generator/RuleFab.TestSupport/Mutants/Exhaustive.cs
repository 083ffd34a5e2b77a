using RuleFab.Traffic;
using RuleFab.Verification.Simulations;

namespace RuleFab.TestSupport.Mutants;

/// <summary>Far more traffic than <c>verify</c> sends, to tell whether a mutant that it passed is right.</summary>
internal static class Exhaustive
{
    private const int RandomBytes = 500_000;

    /// <param name="simulation">The core.</param>
    /// <param name="readsTables">Adds the costly part, which tries every step that an automaton can take.</param>
    public static IEnumerable<Transfer> Of(Simulation simulation, bool readsTables)
    {
        var texts = readsTables && simulation.Core.Rules.IsEmpty
            ? simulation.Oracle.Codes.Patterns.Patterns.Select(pattern => pattern.Bytes.ToArray()).ToList()
            : [];
        var own = Bridges(texts).Concat(Seams(texts, simulation.Core.Width)).Concat(Jumbles(simulation));
        var sweeps = Enumerable.Range(10, 3).SelectMany(seed => simulation.Stimulus(seed).Swept(400_000));
        return simulation.Stimulus(seed: 1).Around(own).Concat(sweeps);
    }

    /// <summary>Every start of a pattern, every byte, and every end of a pattern.</summary>
    private static IEnumerable<Transfer> Bridges(List<byte[]> texts)
    {
        var ends = texts.SelectMany(text => Enumerable.Range(0, text.Length + 1).Select(cut => text[cut..])).ToList();
        return from text in texts
               from cut in Enumerable.Range(0, text.Length)
               from value in Enumerable.Range(0, 256)
               select new Transfer(ends.SelectMany(end => (byte[])[.. text[..cut], (byte)value, .. end]).ToArray());
    }

    /// <summary>Every start of a pattern ends a packet, in every lane, and every end of one begins the next.</summary>
    private static IEnumerable<Transfer> Seams(List<byte[]> texts, int width)
    {
        var cuts = texts.SelectMany(text => Enumerable.Range(0, text.Length).Select(at => (text, at))).ToList();
        return from first in cuts
               from second in cuts
               from lead in Enumerable.Range(0, width)
               let start = first.text[..(first.at + 1)]
               from bytes in new byte[][] { [.. new byte[lead], .. start], second.text[second.at..] }
               select new Transfer(bytes);
    }

    /// <summary>Random pieces of the directed cases, under their headers.</summary>
    private static IEnumerable<Transfer> Jumbles(Simulation simulation)
    {
        var dice = new Dice(1);
        Transfer[] pool = [.. simulation.Stimulus(seed: 9).Directed()];
        for (var left = RandomBytes; left > 0; left -= 20)
        {
            var first = dice.Of<Transfer>(pool);
            List<byte> bytes = [.. dice.OneIn(2) ? first.Bytes.Span : []];
            for (var pieces = dice.Between(0, 8); pieces > 0; pieces--)
            {
                var piece = (dice.OneIn(2) ? first : dice.Of<Transfer>(pool)).Bytes.Span;
                var start = dice.Between(0, piece.Length);
                bytes.InsertRange(dice.Between(0, bytes.Count), piece[start..Math.Min(start + 12, piece.Length)]);
            }

            left -= bytes.Count;
            yield return first with { Bytes = bytes.ToArray(), Frame = null };
        }
    }
}
