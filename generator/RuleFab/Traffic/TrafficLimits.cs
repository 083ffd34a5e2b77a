namespace RuleFab.Traffic;

/// <summary>The limits on traffic, which docs/traffic.md lists. A capture is streamed, so its size has none.</summary>
internal static class TrafficLimits
{
    /// <summary>A file that is no capture is one packet, and is held in memory whole.</summary>
    public const int FileBytes = 1 << 30;

    /// <summary>How much of a tar file in a pipe is held back while it is searched for a capture.</summary>
    public const int PipeSearchBytes = 1 << 26;

    /// <summary>Four times what Wireshark reads, and twice the largest segment that Linux offloads.</summary>
    public const int FrameBytes = 1 << 20;

    /// <summary>Of a pcapng block. Past it, a wrong length would read as a capture that was cut off.</summary>
    public const int BlockBytes = 1 << 27;

    /// <summary>In one pcapng section.</summary>
    public const int Interfaces = 1 << 16;

    /// <summary>Flows whose direction and state are remembered.</summary>
    public const int TrackedFlows = 1 << 16;
}
