namespace RuleFab.Verification.Proof.Logic;

/// <summary>
/// The verdict on the last of some beats of the flushed matcher, as logic with no state. The beats follow any state,
/// and a packet may begin at any of them, so they stand for the end of every run.
/// </summary>
/// <remarks>
/// Unrolling a table that feeds itself would swamp a solver. Such a register is taken to hold what
/// <see cref="StateMachine"/> guesses before the last beat, and the result is wrong unless it does after it too.
/// </remarks>
internal sealed class Unrolling
{
    private readonly Circuit machine;
    private readonly int[][] beats;
    private readonly int[] begins;
    private readonly int[] restarted;

    /// <param name="harness">The matcher beside its specification, with no memory.</param>
    /// <param name="stages">The matcher's latency.</param>
    /// <param name="length">The beats.</param>
    /// <param name="registers">The flip-flops of each table that feeds itself.</param>
    public Unrolling(Circuit harness, int stages, int length, List<int[]> registers)
    {
        var flushing = new Flushing(harness, stages, Gates);
        var any = Gates.Variables(harness.Next.Length);
        var state = flushing.Flush(any);
        restarted = flushing.Restart(any);
        beats = [.. Enumerable.Range(0, length).Select(_ => flushing.Beat(Gates.Variables(harness.Inputs)))];
        begins = Gates.Variables(length);
        (machine, var wrong) = BeatMachine(harness, stages, state);

        int[] guessed = [.. registers.SelectMany(register => register)];
        int[] nextOfGuessed = [.. guessed.Select(bit => machine.Next[bit])];
        var live = LiveBits([.. machine.Support([wrong, .. nextOfGuessed]).Except(guessed)]);
        for (var index = 0; index + 1 < length; index++)
        {
            beats[index] = harness.With(beats[index], Flushing.Last, Aig.False);
            MayBegin(state, live[index], index);
            int[] next = [.. live[index + 1].Select(bit => machine.Next[bit])];
            Circuit.Assign(state, live[index + 1], machine.Evaluate(Gates, next, beats[index], state));
        }

        var guesses = registers.ConvertAll(Guess);
        Circuit.Assign(state, guessed, After(guesses, ..^1));
        MayBegin(state, [.. live[^1], .. guessed], length - 1);
        var stepped = machine.Evaluate(Gates, nextOfGuessed, harness.With(beats[^1], Flushing.Last, Aig.False), state);
        var misguessed = Gates.Differ(stepped, After(guesses, 1..));
        Wrong = Gates.Or(machine.Evaluate(Gates, [wrong], beats[^1], state)[0], misguessed);
    }

    public Aig Gates { get; } = new();

    public int Wrong { get; }

    /// <summary>The harness's inputs for each beat of the last packet in a witness.</summary>
    public IEnumerable<int[]> Packet(Answer answer)
    {
        var first = Math.Max(0, Array.FindLastIndex(begins, literal => answer.ValueOf(literal) == Aig.True));
        return beats.Skip(first).Select(beat => beat.Select(literal => answer.ValueOf(literal)).ToArray());
    }

    /// <summary>A circuit that takes a beat and flushes in one step. A bit that flushing fixes is a constant.</summary>
    private static (Circuit Machine, int Wrong) BeatMachine(Circuit harness, int stages, int[] flushed)
    {
        var (gates, inputs, any) = harness.Blank();
        var flushing = new Flushing(harness, stages, gates);
        var beat = flushing.Beat(inputs);
        int[] state = [.. any.Zip(flushed, (free, bit) => bit <= Aig.True ? bit : free)];
        return (harness with { Gates = gates, Next = flushing.Take(state, beat) }, flushing.Wrong(state, beat));
    }

    /// <summary>Before each beat, the bits of the state on which those before the last beat depend.</summary>
    private int[][] LiveBits(int[] last)
    {
        var live = new int[beats.Length][];
        live[^1] = last;
        for (var index = live.Length - 2; index >= 0; index--)
        {
            live[index] = machine.Support(live[index + 1].Select(bit => machine.Next[bit]));
        }

        return live;
    }

    private void MayBegin(int[] state, int[] bits, int beat) =>
        Circuit.Assign(state, bits, [.. bits.Select(bit => Gates.Choose(begins[beat], restarted[bit], state[bit]))]);

    private StateMachine Guess(int[] register)
    {
        static int[] Constants(int[] literals) => [.. literals.Select(one => one == Aig.True ? one : Aig.False)];
        return new StateMachine(machine, register, Constants(beats[0]), Constants(restarted), beats.Length - 1);
    }

    private int[] After(List<StateMachine> guesses, Range window)
    {
        int[] ByteOf(int[] beat) => [.. machine.Signals[Flushing.Data].Select(bit => beat[Circuit.InputOf(bit)])];
        return [.. guesses.SelectMany(guess => guess.After(Gates, [.. beats[window].Select(ByteOf)], begins[window]))];
    }
}
