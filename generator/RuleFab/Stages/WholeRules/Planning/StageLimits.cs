namespace RuleFab.Stages.WholeRules.Planning;

/// <summary>A condition past these sizes is over-approximated, as it would take too much logic.</summary>
internal static class StageLimits
{
    /// <summary>The bytes of one shift register, which keeps cursors apart across a fixed distance.</summary>
    public const int LongestDelay = 8192;

    /// <summary>The bytes after a cursor that a step may read before the next step can have that cursor.</summary>
    public const int LongestWait = 2048;

    /// <summary>The same, where the next step is a regex.</summary>
    public const int LongestWaitOfRegex = 64;

    /// <summary>The bytes that a regex may see ahead.</summary>
    public const int LookAhead = 8;

    /// <summary>Counts are kept in unary.</summary>
    public const int LargestCount = 256;

    /// <summary>The number that must hold of a list, times the length of that list.</summary>
    public const int LargestVote = 65536;

    /// <summary>Any position or distance. No packet is as long.</summary>
    public const long Farthest = 1L << 30;

    /// <summary>Of a whole core. Past this no FPGA would hold it, and it is refused.</summary>
    public const long Nets = 4_000_000;

    /// <summary>The bits of a jump. No IP packet is as long as one that has more.</summary>
    public const int JumpBits = 20;
}
