using RuleFab.Stages.Flows;
using RuleFab.Stages.RuleTables.Formats;

namespace RuleFab.Stages.RuleTables.Models;

/// <summary>Takes the processors' reports in the order of the packets, and keeps each flow's bits and flag.</summary>
internal sealed class CollectorModel
{
    /// <summary>The bits that a flow can hold. With more, any that it does not hold may be set.</summary>
    public const int HeldBits = 3;

    /// <summary>The bits that a rule has waited for are kept by their low bits.</summary>
    public const int AwaitedBits = 8;

    private readonly Dictionary<int, Flow> flows = [];

    public (List<Raised> Results, FlowLabel Label) Collect(Job job, IEnumerable<uint> reports)
    {
        var label = job.Packet.Label;
        var flow = !label.Followed ? new Flow { HasOverflowed = true }
            : label.Opens ? flows[label.Number] = new Flow()
            : flows[label.Number];
        flow.Flag(job.Reason);
        var (results, rule, isAlive, isShed) = (new List<Raised>(), default(Raised), false, false);
        foreach (var word in reports)
        {
            var (report, form, number) = ((Report)(word & 7), (ReportForm)(word & 0xf8), (int)(word >> 8));
            var inDoubt = form.HasFlag(ReportForm.Doubt);
            switch (report)
            {
                case Report.Flag:
                    isShed |= number == (int)FlowReason.Overload;

                    // A packet's own reason must tell that it was shed, so its flow keeps another.
                    flow.Flag(number == (int)FlowReason.Overload ? FlowReason.Steps : (FlowReason)number);
                    break;
                case Report.Rule:
                    (rule, isAlive) = (new(number, inDoubt || label.Reason != FlowReason.None), true);
                    break;
                case Report.Need when isAlive:
                    var holds = flow.Has(number) is { } isSet ? isSet != form.HasFlag(ReportForm.Negated) : (bool?)null;
                    isAlive = holds != false || !job.Facts.HasFlag(Facts.Sure);
                    rule = rule with { IsCandidate = rule.IsCandidate || holds != true };
                    flow.Awaited |= !isAlive && form.HasFlag(ReportForm.Waits) ? 1 << (number % AwaitedBits) : 0;
                    break;
                case Report.Set when isAlive:
                    flow.Set(number, isSure: !inDoubt && !rule.IsCandidate);
                    break;
                case Report.Unset or Report.Cloud when isAlive:
                    flow.Unset(number, isSure: report == Report.Unset && !rule.IsCandidate);
                    break;
                case Report.Raise when isAlive:
                    results.Add(rule);
                    break;
            }
        }

        var reason = isShed ? FlowReason.Overload : label.Reason != FlowReason.None ? label.Reason : flow.Reason;
        return (results, label with { Reason = reason });
    }

    private sealed class Flow
    {
        /// <summary>For each bit that it holds, whether that is sure to be set.</summary>
        private readonly Dictionary<int, bool> bits = [];

        public bool HasOverflowed { get; set; }

        public int Awaited { get; set; }

        public FlowReason Reason { get; private set; }

        public void Flag(FlowReason reason) => Reason = Reason == FlowReason.None ? reason : Reason;

        public bool? Has(int bit) =>
            bits.TryGetValue(bit, out var isSure) ? isSure ? true : null : HasOverflowed ? null : false;

        public void Set(int bit, bool isSure)
        {
            Flag(((Awaited >> (bit % AwaitedBits)) & 1) != 0 ? FlowReason.Flowbits : FlowReason.None);
            if (bits.ContainsKey(bit) || bits.Count < HeldBits)
            {
                bits[bit] = isSure || bits.GetValueOrDefault(bit);
            }
            else
            {
                HasOverflowed = true;
            }
        }

        public void Unset(int bit, bool isSure)
        {
            if (bits.Remove(bit) && !isSure)
            {
                bits[bit] = false;
            }
        }
    }
}
