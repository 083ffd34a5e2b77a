using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Model;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;

namespace RuleFab.Cli.Reports;

/// <summary>What <c>scan</c> prints: each match as soon as it is found.</summary>
internal sealed class ScanReport(PatternSet patterns, TextWriter output, bool isJson, bool countsOnly) : IScanReport
{
    private readonly LiteralModel model = new(patterns);
    private readonly RegexModel regexes = new(patterns);
    private readonly List<(RegexPattern Regex, long Packet)> undecided = [];

    private readonly Action<TextWriter, long, Origin?, Match> writeLine =
        isJson ? new MatchJson(patterns).Write : new MatchText(patterns).Write;

    private long forgotten;

    public ScanTotals Totals { get; } = new();

    /// <summary>Null if every packet stands alone.</summary>
    public FlowTable? Flows { get; init; }

    /// <summary>The <see cref="CarryLength"/>, if segments are put in order by their sequence numbers.</summary>
    public int? Carry { get; init; }

    public IEnumerable<Diagnostic> Warnings => forgotten == 0 ? Undecided : Undecided.Append(Diagnostic.Warning(
        "too-many-streams",
        null,
        $"{Wording.Count(forgotten, "idle stream")} had to be forgotten, and a match across that place is missed",
        "scan the capture in parts, split by address"));

    private IEnumerable<Diagnostic> Undecided =>
        from search in undecided.Distinct()
        group search.Packet by search.Regex into packets
        let others = packets.Count() > 1 ? $" and {Wording.Count(packets.Count() - 1, "other")}" : ""
        select RegexModel.Undecided(packets.Key, $"in packet {packets.First()}{others}") with
        {
            Severity = Severity.Warning,
        };

    private FlowModel FlowModel => field ??= new FlowModel(model);

    public void Scan(IEnumerable<Packet> packets)
    {
        var streams = Carry is { } carry ? new StreamModel(carry, Search, Report) : null;
        foreach (var packet in packets)
        {
            Totals.Add(packet);
            if (streams is not null && packet.Header is { Transport: Transport.Tcp })
            {
                streams.Add(packet);
            }
            else
            {
                Add(packet);
            }
        }

        streams?.Finish();
        forgotten = streams?.Forgotten ?? 0;
    }

    private List<Match> RegexEnds(ReadOnlyMemory<byte> bytes, Packet packet) =>
        regexes.Matches(bytes.Span, regex => undecided.Add((regex, packet.Number)));

    private List<Match> Search(ReadOnlyMemory<byte> bytes, Packet packet) =>
        [.. model.Matches(bytes.Span).Concat(RegexEnds(bytes, packet)).OrderBy(match => match.End)];

    private void Report(Packet packet, Match match)
    {
        Totals.Matches++;
        if (!countsOnly)
        {
            writeLine(output, packet.Number, packet.Origin, match);
        }
    }

    private void Add(Packet packet)
    {
        var ends = new Queue<Match>(RegexEnds(packet.Bytes, packet));
        if (countsOnly && Flows is null)
        {
            Totals.Matches += model.Count(packet.Bytes.Span) + ends.Count;
            return;
        }

        FlowModel.Search(packet.Bytes.Span, Flows?.Assign(packet) ?? new FlowTag(0, Clears: true), match =>
        {
            ReportEndsBefore(match.End);
            Report(packet, match);
        });
        ReportEndsBefore(long.MaxValue);

        void ReportEndsBefore(long end)
        {
            while (ends.TryPeek(out var next) && next.End < end)
            {
                Report(packet, ends.Dequeue());
            }
        }
    }
}
