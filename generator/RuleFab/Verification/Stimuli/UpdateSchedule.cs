using RuleFab.Traffic;

namespace RuleFab.Verification.Stimuli;

/// <summary>The traffic that flows while one update runs, and that which follows once it has ended.</summary>
internal sealed record UpdateRound(LoadedUpdate Update, List<Transfer> During, List<Transfer> After);

/// <summary>Divides traffic into what comes before, during and after each update.</summary>
internal sealed record UpdateSchedule(IEnumerable<Transfer> Before, List<UpdateRound> Rounds)
{
    /// <summary>What the testbench takes for a register access, rounded up.</summary>
    private const int CyclesPerAccess = 5;

    private const int PacketsBefore = 16;

    /// <summary>
    /// During an update, one generated packet in so many is long. So most switches fall inside a packet, and it is
    /// still under way when a host that is not made to wait writes on.
    /// </summary>
    private const int LongEvery = 4;

    private const int LongBeats = 256, MostLongBytes = 1500;

    /// <summary>A <see cref="RegisterCheck"/> follows, if the core has a control port.</summary>
    public bool ChecksRegisters { get; init; }

    public static UpdateSchedule None(IEnumerable<Transfer> traffic) => new(traffic, []);

    /// <summary>
    /// A user's traffic is sent once, so that its packets keep their numbers. Each update gets an equal share, and
    /// must have ended before the last quarter of it; if the traffic runs out first, the link idles meanwhile.
    /// </summary>
    public static UpdateSchedule Once(IEnumerable<Transfer> traffic, List<LoadedUpdate> updates)
    {
        List<Transfer> all = [.. traffic.Where(transfer => transfer.Ending != Ending.Reset)];
        var before = Math.Min(PacketsBefore, all.Count / 4);
        int Start(int round) => before + (int)((long)(all.Count - before) * round / updates.Count);
        return new UpdateSchedule(all[..before],
        [
            .. from round in updates.Index()
               let share = all[Start(round.Index)..Start(round.Index + 1)]
               let during = share.Count * 3 / 4
               select new UpdateRound(round.Item, share[..during], share[during..]),
        ]);
    }

    /// <summary>Repeats generated stimulus while each update can last, and sends all of it after the last.</summary>
    /// <param name="thorough">Sent after the last update.</param>
    /// <param name="brief">Holds every pattern; sent before and after each update, and over and over during it.</param>
    /// <param name="updates">In order.</param>
    /// <param name="width">The bytes in a beat.</param>
    public static UpdateSchedule Repeated(
        IEnumerable<Transfer> thorough, IEnumerable<Transfer> brief, List<LoadedUpdate> updates, int width)
    {
        List<Transfer> once = [.. brief];

        // A reset would cut a register access off.
        var steady = once.FindAll(transfer => transfer.Ending != Ending.Reset);
        var longBytes = Math.Min(LongBeats * width, MostLongBytes);
        byte[] text = [.. steady.SelectMany(transfer => transfer.Bytes.ToArray()).Take(longBytes)];
        var next = 0;
        List<Transfer> Cover(long cycles)
        {
            var during = new List<Transfer>();
            for (; cycles > 0; cycles -= during[^1].BeatCount(width))
            {
                var transfer = steady[next++ % steady.Count];
                during.Add(during.Count % LongEvery == 0 ? transfer with { Bytes = text } : transfer);
            }

            return during;
        }

        return new UpdateSchedule(once,
        [
            .. updates.Select((update, index) => new UpdateRound(
                update,
                Cover(((long)update.Script.Length * CyclesPerAccess) + (update.Switches * LongBeats)),
                index == updates.Count - 1 ? [.. thorough] : once)),
        ]);
    }
}
