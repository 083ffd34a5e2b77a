using RuleFab.Traffic.Frames;

namespace RuleFab.Stages.Descriptions;

/// <summary>What a stage of a stored core means to those who check it, so that they need not know the stages.</summary>
internal sealed record StageTraits
{
    public static StageTraits OfAdapter { get; } = new()
    {
        WhyNoDeliveryProof = "the proof takes no frame parser, input FIFO, inline wrapper or record adapter",
    };

    /// <summary>It may hold the input back while the sink is ready.</summary>
    public bool Stalls { get; init; }

    /// <summary>The testbench follows each whole frame through it, and cannot discard one at a reset.</summary>
    public bool HoldsFrames { get; init; }

    /// <summary>Which packets get past it depends on timing.</summary>
    public bool LosesFrames { get; init; }

    /// <summary>The control port and the testbench count different numbers of packets or of results.</summary>
    public bool ChangesCounts { get; init; }

    /// <summary>It takes whole Ethernet frames, and reads so far into them.</summary>
    public ParserReach? Reach { get; init; }

    /// <summary>What it adds to a simulator's work, as bytes of patterns in logic.</summary>
    public long SimulatedBytes { get; init; }

    /// <summary>The same measure, where it holds the matcher's logic too, and so replaces the patterns' size.</summary>
    public long? MatcherBytes { get; init; }

    public string? WhyNoMatcherProof { get; init; }

    public string? WhyNoDeliveryProof { get; init; }
}
