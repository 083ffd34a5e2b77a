using System.Globalization;

namespace RuleFab.Verification.Simulations;

/// <summary>Reads what the testbench prints.</summary>
internal sealed class BenchLog(Action<long> onProgress)
{
    public bool HasVerdict { get; private set; }

    public string? Failure { get; private set; }

    public long? Cycles { get; private set; }

    public long StallCycles { get; private set; }

    public long UpdateCycles { get; private set; }

    /// <summary>Null for a core with no adapters.</summary>
    public FrameCounts? Frames { get; private set; }

    /// <summary>False for a line that is not the testbench's.</summary>
    public bool Read(string line)
    {
        switch (line.Split(' '))
        {
            case ["progress", var beats]:
                onProgress(Number(beats));
                return true;
            case ["cycles", var cycles, "stall_cycles", var stalls]:
                (Cycles, StallCycles) = (Number(cycles), Number(stalls));
                return true;
            case ["update_cycles", var cycles]:
                UpdateCycles += Number(cycles);
                return true;
            case ["unparsed", var unparsed, "lost", var lost, "marked", var marked, "dropped", var dropped]:
                Frames = new FrameCounts(Number(unparsed), Number(lost), Number(marked), Number(dropped));
                return true;
            case ["PASS:", ..]:
                return HasVerdict = true;
            case ["FAIL:", .. var reason]:
                Failure ??= string.Join(' ', reason);
                return HasVerdict = true;
            default:
                return false;
        }
    }

    public static long Number(string text) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : 0;
}
