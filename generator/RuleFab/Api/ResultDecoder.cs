using System.Collections.Concurrent;
using System.Numerics;
using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Stored;
using RuleFab.Patterns;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Results;
using RuleFab.Stages.WholeRules;
using RuleFab.Verification.Stimuli;

namespace RuleFab;

/// <summary>Tells what a core's results mean. One decoder may be used by several threads.</summary>
public sealed class ResultDecoder
{
    private readonly ResultLayout layout;
    private readonly CodeHistory codes;
    private readonly Dictionary<(long Epoch, int? Code), ManifestVerdict> rules;
    private readonly ConcurrentDictionary<int, RulePattern> patterns = [];

    internal ResultDecoder(params IReadOnlyList<StoredCore> cores)
    {
        (layout, codes) = (cores[0].Layout, new CodeHistory(cores));
        rules = cores.SelectMany(core => core.Rules.Where(rule => rule.Code is not null), (core, rule) => (core, rule))
            .ToDictionary(one => (one.core.Epoch, one.rule.Code), one => one.rule);
    }

    /// <summary>The bytes of <c>m_axis_tdata</c>: of a result, or with <c>--records</c> of a record.</summary>
    public int ResultBytes => layout.TdataBits / 8;

    /// <summary>Reads the manifest of a core folder, and those of the updates that follow from it, in order.</summary>
    /// <exception cref="BadInputException">One is no core folder, or an update is for other rules.</exception>
    public static ResultDecoder Open(string folder, params IEnumerable<string> updates)
    {
        ArgumentNullException.ThrowIfNull(folder);
        ArgumentNullException.ThrowIfNull(updates);
        var opened = CoreFolder.Open(folder);
        var chain = UpdateChain.Load(opened, [.. updates.Select(CoreFolder.Open)]);
        return new ResultDecoder([opened.Core, .. chain.Select(update => update.Core)]);
    }

    /// <summary>Decodes one beat of <c>m_axis</c>, whose <c>tdata</c> has the lowest byte first.</summary>
    /// <exception cref="BadInputException">It has another length, or comes from other rules.</exception>
    public CoreResult Decode(ReadOnlySpan<byte> tdata, long tuser, long tid, bool tlast)
    {
        if (tdata.Length != ResultBytes)
        {
            throw BadResult($"this core's results have {ResultBytes} bytes, and not {tdata.Length}");
        }

        var flags = layout.FlagsIn(tuser);
        var epoch = layout.EpochFrom(codes.FirstEpoch, flags.Epoch);
        if (epoch >= codes.FirstEpoch + codes.Epochs)
        {
            throw BadResult($"a result has the epoch {flags.Epoch}, whose rules are not known");
        }

        var found = layout.Decode(new BigInteger(tdata, isUnsigned: true));
        return new CoreResult([.. found.SelectMany(slot => MatchesOf(slot.Code, slot.End, epoch, flags))])
        {
            Tag = tid,
            IsLast = tlast,
            Epoch = epoch,
            IsWrapped = flags.Wrapped,
            IsFailed = flags.Failed,
            IsUnparsed = flags.Unparsed,
            UnparsedReason = flags.Flow.Reason == FlowReason.None ? null : NamedReason.NameOf(flags.Flow.Reason),
            Flow = flags.Flow.Followed ? new CoreFlow(flags.Flow) : null,
        };
    }

    /// <summary>Decodes the records that a DMA engine wrote for a core with <c>--records</c>.</summary>
    /// <exception cref="BadInputException">They are not whole records, or come from other rules.</exception>
    public IReadOnlyList<CoreResult> DecodeRecords(ReadOnlySpan<byte> records)
    {
        var format = layout.Records ?? throw new BadInputException(
            "bad-result", null, "this core gives no records", "generate it with --records, or use Decode");
        if (records.Length % format.Bytes != 0)
        {
            throw BadResult($"a record has {format.Bytes} bytes, and {records.Length} is no multiple of that");
        }

        var (copies, results) = (format.CopiesFrom(layout), new List<CoreResult>(records.Length / format.Bytes));
        for (; !records.IsEmpty; records = records[format.Bytes..])
        {
            var record = new BigInteger(records[..format.Bytes], isUnsigned: true);
            var user = copies.Sum(copy => copy.To.Read(record) << copy.From.Lsb);
            results.Add(Decode(records[..format.Bytes], user, format.Tag.Read(record), format.Last.Read(record) == 1));
        }

        return results;
    }

    private static BadInputException BadResult(string cause) =>
        new("bad-result", null, cause, "open the folder of the core that gave it, with each update that was applied");

    private IEnumerable<CoreMatch> MatchesOf(int code, long end, long epoch, ResultFlags flags)
    {
        if (rules.TryGetValue((epoch, code), out var rule))
        {
            RuleReference name = new(rule.Rule, rule.Sid);
            var isExact = !rule.Flags.Confirm && !flags.Rule.Confirm;
            return [new CoreMatch(0, null, [new(name)], isExact) { Action = rule.Action }];
        }

        if (code == layout.CandidateCode)
        {
            return [new CoreMatch(end, null, [], isExact: false)];
        }

        var indexes = codes[epoch].PatternsOf(code);
        return from index in indexes ?? throw BadResult($"a result has the code {code}, which means nothing")
               let pattern = patterns.GetOrAdd(index, PatternAt)
               select new CoreMatch(end, pattern, pattern.Rules, !codes.IsOverApproximated(index));
    }

    private RulePattern PatternAt(int index) =>
        new(codes.Patterns, index, codes.RulesOf(index).Distinct().Select(one => new RuleReference(one.Rule, one.Sid)));
}
