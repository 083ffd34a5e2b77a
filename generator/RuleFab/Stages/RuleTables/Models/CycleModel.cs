using RuleFab.Rtl;

namespace RuleFab.Stages.RuleTables.Models;

/// <summary>
/// The cycles that packets take, if each is offered as soon as it is taken and the sink is ready. It leaves out what
/// processors wait for the rule table, and no packet is shed.
/// </summary>
internal sealed class CycleModel(TableShape shape, int width)
{
    /// <summary>What the collector takes for a packet beside its reports, and the cycles between the units.</summary>
    private const int CollectorCycles = 3, HandOverCycles = 4;

    /// <summary>The beats that can wait between the input and the dispatcher.</summary>
    private const int FrontBeats = 160;

    private readonly Backlog front = new(FrontBeats), order = new(shape.Processors * TableShape.PacketsOfAProcessor);
    private readonly Processor[] processors = [.. Enumerable.Range(0, shape.Processors).Select(_ => new Processor(
        new(shape.RingBytes / width), new(TableShape.QueuedPackets)))];

    private long entered, dispatched;

    /// <summary>Up to the last result, without the latency of the stages before.</summary>
    public long Cycles { get; private set; }

    /// <param name="beats">Of the packet on the input bus.</param>
    /// <param name="outcome">What the table model made of it.</param>
    public void Add(int beats, Outcome outcome)
    {
        var (own, work) = (processors[outcome.Job.Processor], outcome.Work);
        var text = Math.Max(Bits.DivideUp(outcome.Job.Packet.Text.Bytes.Length, width), 1);
        var stored = text + (HeaderLayout.Bits / 8 / width);
        entered = Math.Max(entered + beats, front.RoomFor(text));
        long[] waits = [dispatched + text, entered, order.RoomFor(1), own.Ring.RoomFor(stored), own.Queue.RoomFor(1)];
        dispatched = waits.Max() + (work is null ? 1 : stored - text);
        front.Hold(text, dispatched);
        var done = dispatched;
        if (work is not null)
        {
            done = own.Free = Math.Max(own.Free, dispatched + HandOverCycles) + work.Cycles;
            own.Ring.Hold(stored, done);
            own.Queue.Hold(1, done);
        }

        Cycles = Math.Max(Cycles + CollectorCycles + (work?.Reports.Count ?? 0), done + HandOverCycles);
        order.Hold(1, Cycles);
    }

    private sealed record Processor(Backlog Ring, Backlog Queue)
    {
        public long Free { get; set; }
    }

    /// <summary>A buffer that is emptied in order.</summary>
    private sealed class Backlog(int capacity)
    {
        private readonly Queue<(int Size, long Until)> held = [];
        private long fill, freed;

        public long RoomFor(int size)
        {
            while (fill + size > capacity && held.TryDequeue(out var oldest))
            {
                (fill, freed) = (fill - oldest.Size, oldest.Until);
            }

            return freed;
        }

        public void Hold(int size, long until)
        {
            held.Enqueue((size, until));
            fill += size;
        }
    }
}
