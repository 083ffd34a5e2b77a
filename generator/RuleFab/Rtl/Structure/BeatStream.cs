namespace RuleFab.Rtl.Structure;

/// <summary>One signal of a stream. One with no width is a single bit.</summary>
internal sealed record StreamSignal(string Name, int? Width = null)
{
    /// <summary>Empty where its bits have no names.</summary>
    public Layout Layout { get; private init; } = Layout.Empty;

    /// <summary>What carries it, once it is in a top unit.</summary>
    public Tap Tap { get; init; } = new(Name);

    /// <summary>For a user, if it becomes a port.</summary>
    public string Meaning { get; init; } = "";

    public int Bits => Width ?? 1;

    public static StreamSignal Of(string name, Layout layout) => new(name, layout.Bits) { Layout = layout };
}

/// <summary>
/// Beats on their way from one unit to the next. Most streams have <c>valid</c> and <c>ready</c>. One from logic that
/// never stops has <c>room</c> in place of <c>ready</c>, and only an elastic buffer can take it.
/// </summary>
internal sealed record BeatStream(ImmutableArray<StreamSignal> Signals)
{
    /// <summary>How a unit names the signals of a stream of packets that has no header.</summary>
    public const string Packets = "data keep tag last valid ready";

    /// <summary>The fields that travel with a packet: the user's <c>id</c>, and those that stages add.</summary>
    public Layout Tag => this["tag"].Layout;

    /// <summary>For a stream with <c>room</c>: the most beats that come after the last cycle with that.</summary>
    public int UnderWay { get; init; }

    /// <summary>All but the handshake.</summary>
    public List<StreamSignal> Payload =>
        [.. Signals.Where(signal => signal.Name is not ("valid" or "ready" or "room"))];

    public int PayloadBits => Payload.Sum(signal => signal.Bits);

    public StreamSignal this[string name] =>
        Find(name) ?? throw new InvalidOperationException($"The stream {this} has no {name}.");

    /// <summary>These signals, with a tag, <c>last</c> and a handshake.</summary>
    public static BeatStream Of(Layout tag, params IEnumerable<StreamSignal> signals) =>
        new([.. signals, StreamSignal.Of("tag", tag), new("last"), new("valid"), new("ready")]);

    public StreamSignal? Find(string name) => Signals.FirstOrDefault(signal => signal.Name == name);

    public bool Has(string name) => Find(name) is not null;

    /// <summary>With a signal in place of the one of its name, or else in front of the handshake.</summary>
    public BeatStream With(StreamSignal signal) => Find(signal.Name) is { } earlier
        ? new(Signals.Replace(earlier, signal))
        : new(Signals.Insert(Signals.IndexOf(Find("tag") ?? this["valid"]), signal));

    public BeatStream Without(string name) => new(Signals.RemoveAll(signal => signal.Name == name));

    /// <summary>The same packets, with so many bytes in a beat.</summary>
    public BeatStream OfLanes(int lanes) => With(new("data", 8 * lanes)).With(new("keep", lanes));

    /// <summary>As it is where it comes from logic that never stops.</summary>
    public BeatStream Unstoppable() => new(Without("ready").Signals.Add(new StreamSignal("room")));

    /// <summary>Joins it to a unit that takes or gives it, after a check that the two agree.</summary>
    /// <param name="side">What the unit's ports start with, such as <c>in</c> for <c>in_valid</c>.</param>
    /// <param name="ports">How they go on, with blanks between. One that it may lack ends in <c>?</c>.</param>
    public List<Connection> Join(string side, string ports)
    {
        var names = ports.Split(' ');
        var agree = names.All(name => name.EndsWith('?') || Has(name))
            && Signals.All(signal => names.Contains(signal.Name) || names.Contains($"{signal.Name}?"));
        return agree
            ? [.. Signals.Select(signal => new Connection($"{side}_{signal.Name}", signal.Tap))]
            : throw new InvalidOperationException($"The stream {this} does not fit a unit that has ({ports}).");
    }

    /// <summary>Joins some signals to a unit that only looks on.</summary>
    public IEnumerable<Connection> Watch(string side, string ports) =>
        ports.Split(' ').Select(name => new Connection($"{side}_{name}", this[name].Tap));

    /// <summary>Joins it to a buffer, which knows its payload only as one word.</summary>
    public List<Connection> JoinAsWord(string side, string back = "ready") =>
        [new($"{side}_data", [.. Payload.Select(signal => signal.Tap)]), .. Watch(side, $"valid {back}")];

    public override string ToString() => $"({string.Join(' ', Signals.Select(signal => signal.Name))})";
}
