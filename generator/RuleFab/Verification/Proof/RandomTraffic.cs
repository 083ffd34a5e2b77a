using RuleFab.Verification.Proof.Logic;

namespace RuleFab.Verification.Proof;

/// <summary>
/// Random runs of a harness, which differ in kind so that they reach its corners. In each run, an input of one bit is
/// mostly low, mostly high or even. Half of the runs are short bursts between resets, and some carry the patterns.
/// </summary>
internal sealed class RandomTraffic
{
    private const ulong Bursts = 0x0000_0000_ffff_ffff;
    private const ulong Texts = 0xffff_0000_0000_0000;

    // A chance is one in 2 to this power.
    private const int Seldom = 5;
    private const int BurstEnds = 3;
    private const int BurstBegins = 7;

    private readonly Random random = new(1);
    private readonly Circuit harness;
    private readonly byte[] text;

    private RandomTraffic(Circuit harness, byte[] text) => (this.harness, this.text) = (harness, text);

    /// <param name="harness">Around a whole core.</param>
    /// <param name="text">The patterns, one after another.</param>
    /// <param name="cycles">How long each run is.</param>
    public static ParallelRuns Of(Circuit harness, byte[] text, int cycles)
    {
        IEnumerable<ulong[]> Inputs()
        {
            foreach (var inputs in new RandomTraffic(harness, text).Cycles().Take(cycles))
            {
                yield return inputs;
            }
        }

        var chooser = new RandomTraffic(harness, text);
        ulong[] powerUp = [.. harness.Next.Select(_ => chooser.Chance(1))];
        return new ParallelRuns(harness, bit => powerUp[bit], Inputs());
    }

    private IEnumerable<ulong[]> Cycles()
    {
        var (valids, reset) = (InputsOf("any_s_axis_tvalid"), InputsOf(Circuit.Reset)[0]);
        var leanings = harness.Signals
            .Where(signal => signal.Value.Length == 1 && signal.Key.StartsWith("any_", StringComparison.Ordinal))
            .ToDictionary(signal => InputsOf(signal.Key)[0], _ => (Leans: Chance(1) & ~Bursts, High: Chance(1)));
        foreach (var (valid, last) in valids.Zip(InputsOf("any_s_axis_tlast")))
        {
            leanings[valid] = (leanings[valid].Leans | Texts, leanings[valid].High | Texts);
            leanings[last] = (leanings[last].Leans | Texts, leanings[last].High & ~Texts);
        }

        var (data, offering) = (InputsOf("any_s_axis_tdata"), 0ul);
        for (var cycle = 0L; ; cycle++)
        {
            ulong[] inputs = [.. Enumerable.Range(0, harness.Inputs).Select(_ => Chance(1))];
            foreach (var (input, (leans, high)) in leanings)
            {
                inputs[input] = (inputs[input] & ~leans) | ((Chance(Seldom) ^ high) & leans);
            }

            foreach (var (bit, input) in data.Index().Take(text.Length > 0 ? data.Length : 0))
            {
                var isHigh = ((text[((cycle * data.Length) + bit) / 8 % text.Length] >> (bit % 8)) & 1) == 1;
                inputs[input] = isHigh ? inputs[input] | Texts : inputs[input] & ~Texts;
            }

            inputs[reset] = cycle == 0 ? ulong.MaxValue : Chance(BurstBegins) & Bursts;
            offering = (offering & ~(Chance(BurstEnds) & Bursts)) | inputs[reset];
            Array.ForEach(valids, valid => inputs[valid] &= offering);
            yield return inputs;
        }
    }

    /// <summary>None, if there is no such port: a coprocessor has no stream.</summary>
    private int[] InputsOf(string port) => [.. harness.Signals.GetValueOrDefault(port, []).Select(Circuit.InputOf)];

    private ulong Chance(int power) =>
        power == 0 ? ulong.MaxValue : ((ulong)random.NextInt64() ^ ((ulong)random.Next() << 33)) & Chance(power - 1);
}
