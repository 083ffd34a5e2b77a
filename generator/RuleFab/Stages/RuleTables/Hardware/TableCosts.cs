using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rules.Model;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Flows;
using RuleFab.Stages.RuleTables.Firmware;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Models;
using RuleFab.Stages.RuleTables.Planning;
using RuleFab.Stages.RuleTables.Tables;
using RuleFab.Traffic;

namespace RuleFab.Stages.RuleTables.Hardware;

/// <summary>The area and the speed of rule tables, with no synthesis and no simulator.</summary>
internal static class TableCosts
{
    /// <summary>Of 6 inputs, with JA3, and without what grows with the bus or its queue.</summary>
    public const int LutsOfAProcessor = 3080;

    /// <summary>The bytes a cycle that the throttle keeps up, by shedding packets.</summary>
    public const int GuaranteedRate = 4;

    /// <summary>A step takes no more cycles, even where it waits for the rule table.</summary>
    private const int CyclesOfAStep = 16;

    /// <summary>As the templates have them. A job also has its flow's row.</summary>
    private const int IntakeDelay = 8, QueuedReports = 512, JobBits = 102;

    /// <summary>Fitted to what Yosys makes of each unit, for xcup and ecp5.</summary>
    public static IEnumerable<CostPart> Of(TableShape shape, FlowShape flows, int width, Fabric fabric)
    {
        var hasSmallLuts = fabric.LutInputs <= 4;
        AreaEstimate Logic(long ofSix, long ofFour, long ffs) => new(hasSmallLuts ? ofFour : ofSix, ffs);
        RamShape Table(int words, int bits, int copies) =>
            new(words, bits, RamPorts.TwoReads, copies) { IsPreloaded = true };
        RamShape Ram(int words, int bits, int copies = 1) => new(words, bits, RamPorts.OneRead, copies);
        ImmutableArray<RamShape> Filters(ImmutableArray<int> bits, int printBits) =>
            [.. bits.Select(own => Table(1 << own, printBits, XorFilter.Ways * shape.Banks))];

        var (count, rows) = (shape.Processors, flows.Entries / shape.Processors);
        var filters = Logic(250 + (415 * shape.Banks), 390 + (415 * shape.Banks), 400);
        var hasJa3 = (shape.Decoders & (Needs.Ja3 | Needs.Ja3s)) != 0;
        var processor = Logic(LutsOfAProcessor + width, 6090 + (5 * width), 1600)
            - (hasJa3 ? default : Logic(650, 900, 480));
        yield return width / 2 * new CostPart("Filters", filters, Filters(shape.WideBits, TableShape.WidePrintBits));
        yield return new(
            "Dispatcher and collector",
            Logic(850 + (18 * width) + (12 * count), 1200 + (24 * width) + (24 * count), 900 + (43 * width))
                + (((8 * width) + 60) * AreaEstimate.OfDelay(IntakeDelay, fabric)),
            Ram(flows.Entries, 11),
            Ram(flows.Entries, 13 + (CollectorModel.HeldBits * (1 + Flowbits.NumberBits))),
            Ram(MatcherView.HeaderQueue, HeaderLayout.Bits + 58),
            Ram(count * TableShape.PacketsOfAProcessor, 60),
            Table(2 << TableMap.PortIndexBits, 2, shape.Banks));
        var rules = Table(shape.Words / TableMap.FetchedWords, 32, TableMap.FetchedWords * shape.Banks);
        yield return new(
            "Rule table",
            Logic(200 + (256 * shape.Banks) + (12 * count), 400 + (256 * shape.Banks) + (20 * count), 950),
            rules with { InUltraRam = shape.UltraRam });
        yield return count / 2 * new CostPart(
            "Rule processors",
            (2 * processor) + filters,
            [
                .. Filters(shape.NarrowBits, TableShape.NarrowPrintBits),
                Table(FirmwareCompiler.For(shape).Count, Instruction.Layout.Bits, 1),
                Ram(shape.RingBytes / width, 8 * width, 2), Ram(shape.RingBytes / width, 32, 2),
                Ram(shape.ScratchBytes / 4, 8, 8), Ram(4 * rows, 32, 2), Ram(2 * rows, 32, 2),
                Ram(QueuedReports, 32, 2),
                Ram(TableShape.QueuedPackets, JobBits + int.Log2(rows), 2) with { InBlock = hasSmallLuts },
            ]);
    }

    /// <summary>A sample has no headers, so its packets are taken for the datagrams of one flow.</summary>
    public static Throughput ThroughputOf(TableSet set, FlowShape flows, int width) => new(
        Math.Min(GuaranteedRate, width),
        traffic =>
        {
            var (model, cycles) = (new RuleTableModel(set.Shape, flows, width), new CycleModel(set.Shape, width));
            var header = new PacketHeader { Transport = Transport.Udp, Protocol = 17 };
            foreach (var (index, bytes) in traffic.Packets.Prepend(default).Index())
            {
                var label = new FlowLabel { Followed = true, Opens = index == 0 };
                var outcome = model.Inspect(new Arrival(header, new(bytes), bytes.Length, label), set, generation: 0);
                cycles.Add(Math.Max(Bits.DivideUp(bytes.Length, width), 1), outcome);
            }

            return cycles.Cycles;
        },
        $"Up to {width}; it depends on the traffic. The core stalls, and flags packets to keep up {GuaranteedRate}")
    { IsKeptUp = true };

    /// <summary>The core may fall behind, and then still has a packet in each processor to finish.</summary>
    public static int LongestWait(TableShape shape) =>
        (int)Math.Min(1 << 29, shape.Stall + ((long)shape.Steps * CyclesOfAStep));

    public static CostliestPatterns Costliest(TablePlan plan)
    {
        static double Words(TableRule rule) =>
            rule.Variants.SelectMany(one => one.Tests).SelectMany(test => test.Checks)
                .Sum(check => check.Words + (check.Dfa?.Words.Length ?? 0));
        var rows = CostliestPatterns.Top(
            plan.Rules.Length,
            at => Words(plan.Rules[at]),
            at => plan.Rules[at].Rule.Written.Name,
            at => [new(plan.Rules[at].Rule.Written.Name, plan.Rules[at].Rule.Written.Sid)]);
        const string Method = "Of a rule's checks and regexes. Rules that have the same share them.";
        return new("Words", Method, rows) { OfRules = true };
    }
}
