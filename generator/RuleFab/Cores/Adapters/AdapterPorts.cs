namespace RuleFab.Cores.Adapters;

/// <summary>The ports that adapters add. Users' designs rely on their names.</summary>
internal static class AdapterPorts
{
    public const string ForwardBus = "m_axis_frame";

    /// <summary>From bit 0 up: to_server, to_client and established.</summary>
    public const int FlowBits = 3;

    public static Port Unparsed { get; } = Counter("unparsed", "that the parser flagged");

    public static Port Lost { get; } = Counter("lost", "that did not fit in the input FIFO");

    public static Port Marked { get; } = Counter("marked", "that were sent on with a mark");

    public static Port Dropped { get; } = Counter("dropped", "that were not sent on");

    public static List<Port> Forward(int width, int tagBits) =>
    [
        new(ForwardBus, "tdata", false, 8 * width, "The frames that pass, in order, each as it came"),
        new(ForwardBus, "tkeep", false, width, "Lanes that hold a byte"),
        new(ForwardBus, "tid", false, tagBits, "The frame's tag"),
        new(ForwardBus, "tuser", false, 1, "The frame is marked; the same in all its beats"),
        new(ForwardBus, "tlast", false, null, "The frame's last beat"),
        new(ForwardBus, "tvalid", false, null, "A beat is offered; never low within a frame"),
        new(ForwardBus, "tready", true, null, "It is taken"),
    ];

    private static Port Counter(string role, string which) =>
        new("frames", role, false, 32, $"Counts the frames {which}, from the last reset");
}
