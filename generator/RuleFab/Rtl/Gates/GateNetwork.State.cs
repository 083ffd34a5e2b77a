namespace RuleFab.Rtl.Gates;

// The nets that automata need besides gates. History.cs has what is built from them.
internal sealed partial class GateNetwork
{
    private const int SharedSection = 1;

    private readonly Dictionary<object, Signal> built = [];
    private bool sharing;
    private bool looping;

    /// <summary>Builds something only the first time that its key is asked for.</summary>
    public Signal Once(object key, Func<Signal> build) =>
        built.TryGetValue(key, out var signal) ? signal : built[key] = build();

    /// <summary>As <see cref="Once"/>, and the HDL has it near its top, not with its first reader.</summary>
    public Signal Shared(object key, Func<Signal> build) => Once(key, () =>
    {
        (var before, sharing) = (sharing, true);
        var signal = build();
        sharing = before;
        return signal;
    });

    /// <summary>A bit of the present byte, or of one that follows. It means nothing where that is absent.</summary>
    public Signal DataBit(int bit, int ahead) => ahead == 0
        ? Data[bit]
        : Once((typeof(DataBit), bit, ahead), () => new(Add(new DataBit(bit, ahead), $"next{ahead}_bit{bit}", 0)));

    /// <summary>The lane holds a byte of the packet, and so many more follow it.</summary>
    public Signal Present(int ahead = 0) => Once(
        (typeof(PresentBit), ahead),
        () => new(Add(new PresentBit(ahead), ahead == 0 ? "has_byte" : $"has_next{ahead}", 0)));

    /// <summary>Builds logic that reads what it gave one byte earlier. See <see cref="FeedbackLoop"/>.</summary>
    /// <param name="stage">That of all its states. Nothing that it reads may be later.</param>
    /// <param name="build">Runs once for each lane, and must declare the same states each time.</param>
    public T Feedback<T>(int stage, Func<FeedbackLoop, T> build)
    {
        var zero = False(stage).Net;
        var registers = new List<PreviousBeat>();
        var pass = new FeedbackLoop((_, name) => Before(NewRegister(name), zero, isLast: false));
        looping = true;
        var result = build(pass);
        for (var lane = 1; lane < Lanes; lane++)
        {
            var (drafts, isLast) = (StatesOf(pass), lane == Lanes - 1);
            pass = new FeedbackLoop((index, _) => Before(registers[index], drafts[index], isLast));
            result = build(pass);
        }

        foreach (var (register, state) in registers.Zip(StatesOf(pass)))
        {
            register.CloseLoop(state);
            delayLines.TryAdd((state, BeforePacket.False), [register]);
        }

        looping = false;
        return result;

        List<Net> StatesOf(FeedbackLoop loop) => [.. loop.Values.Select(state => Plain(AtExactly(stage, state)))];

        PreviousBeat NewRegister(string name)
        {
            registers.Add(Add(new PreviousBeat(zero, BeforePacket.False), $"{name.TrimEnd('_')}_held"));
            return registers[^1];
        }

        Signal Before(PreviousBeat register, Net draft, bool isLast) =>
            new(Lanes == 1 ? register : Add(new Carry(draft, register, isLast), $"{register.Name}_pass_"));
    }

    /// <summary>The counter behind <see cref="History.Streak"/>.</summary>
    public Signal Count(string name, Signal signal, int bytes) =>
        Once((typeof(StreakCounter), signal, bytes), () => new(Add(new StreakCounter(Plain(signal), bytes), name)));

    /// <summary>As <see cref="Earlier"/> with no fill, in one register however long.</summary>
    public Signal Shifted(Signal signal, int bytes)
    {
        const int FewestBytes = 9;
        if (bytes <= Lanes || bytes < FewestBytes)
        {
            return Earlier(signal, bytes, BeforePacket.Anything);
        }

        var line = Once(
            (typeof(ShiftRegister), signal.Net, bytes),
            () => new(Add(new ShiftRegister(signal.Net, bytes), $"{signal.Net.Name}_d{bytes}")));
        return signal with { Net = line.Net };
    }

    /// <summary>The same value in a net of its own, whose name says what it means.</summary>
    public Signal Named(string name, Signal signal) =>
        new(Intern(GateKind.And, [signal], registered: false, name, note: null));

    private Signal AtExactly(int stage, Signal state) => state.Stage <= stage
        ? At(stage, state)
        : throw new InvalidOperationException($"{state.Net.Name} is later than its loop, which is in stage {stage}.");

    /// <summary>A net that has the signal's value with no inversion.</summary>
    private Net Plain(Signal signal) => (signal.Inverted ? Named($"not_{signal.Net.Name}", signal) : signal).Net;
}
