using System.Diagnostics;
using RuleFab.Automata.Regexes;
using RuleFab.Rules.Snort.Semantics;
using RuleFab.Traffic;

namespace RuleFab.Golden.Verdicts;

/// <summary>
/// Evaluates a Snort rule. Where Snort backtracks, this carries the set of all cursors from one check to the next, so
/// its time grows with the number of checks and not with the number of ways through them.
/// </summary>
internal sealed class SnortEvaluator
{
    private static readonly List<int> Start = [0];

    private readonly SnortLogic logic;
    private readonly Check[] headerChecks;
    private readonly Check[] payloadChecks;
    private readonly RegexMatcher?[] matchers;

    /// <summary>For each payload check, whether a later one reads the cursors that it offers.</summary>
    private readonly bool[] isFollowed;
    private readonly int slots;

    public SnortEvaluator(SnortLogic logic)
    {
        this.logic = logic;
        headerChecks = [.. logic.Checks.Where(check => !check.ReadsPayload && check is not Check.Unevaluated)];
        payloadChecks = [.. logic.Checks.Where(check => check.ReadsPayload)];
        matchers = [.. payloadChecks.Select(check => check is Check.Pcre pcre ? new RegexMatcher(pcre.Regex) : null)];
        slots = payloadChecks.OfType<Check.ByteExtract>().LastOrDefault()?.Slot + 1 ?? 0;
        isFollowed = [.. payloadChecks.Select((_, index) => Check.IsFollowed(payloadChecks, index))];
    }

    public bool Fires(Subject subject) =>
        subject.Header is { } header && Takes(header) && Passes(0, Start, new PayloadReader(subject, slots));

    private static bool Holds(Check check, PacketHeader header) => check switch
    {
        Check.FieldIn test => header[test.Field] is { } value && test.Values.Contains(value),
        Check.FieldBits test => header[test.Field] is { } value && (value & test.Mask) == test.Value != test.Negated,
        Check.IsIpv4 => !header.IsIpv6,
        _ => header.Source == header.Destination,
    };

    private static bool Travels(PacketHeader header, HostSet from, HostSet to) =>
        to.Ports.Contains(header.DestinationPort)
        && from.Ports.Contains(header.SourcePort)
        && (header.IsIpv6 ? from.Ipv6 : from.Ipv4).Contains(header.Source)
        && (header.IsIpv6 ? to.Ipv6 : to.Ipv4).Contains(header.Destination);

    private bool Takes(PacketHeader header) =>
        (logic.Transports & header.Transport) != 0
        && (Travels(header, logic.Source, logic.Destination)
            || (logic.EitherWay && Travels(header, logic.Destination, logic.Source)))
        && headerChecks.All(check => Holds(check, header));

    /// <summary>Whether one of the cursors, which ascend, gets through the checks from this one on.</summary>
    private bool Passes(int first, List<int> cursors, PayloadReader payload)
    {
        for (var index = first; index < payloadChecks.Length && cursors.Count > 0; index++)
        {
            var check = payloadChecks[index];
            var from = check.Relative ? cursors : Start;
            if (!payload.Budget.Spend(from.Count))
            {
                return false;
            }

            if (check is Check.ByteExtract extract)
            {
                return PassesWithSomeValue(index, extract, from, payload);
            }

            var offered = Offer(index, from, payload);
            cursors = check.Relative || check.MovesCursor || offered.Count == 0 ? offered : cursors;
        }

        return cursors.Count > 0;
    }

    /// <summary>Cursors that read the same number go on together.</summary>
    private bool PassesWithSomeValue(int index, Check.ByteExtract extract, List<int> cursors, PayloadReader payload) =>
        cursors.Select(cursor => payload.Read(extract.Number, cursor))
            .OfType<PayloadNumber>()
            .GroupBy(number => number.Scaled(extract.Scale), number => number.End)
            .Any(group =>
            {
                payload.Slots[extract.Slot] = group.Key;
                return Passes(index + 1, Ascending(group), payload);
            });

    private List<int> Offer(int index, List<int> cursors, PayloadReader payload)
    {
        var wanted = isFollowed[index] ? int.MaxValue : 1;
        return payloadChecks[index] switch
        {
            Check.Content content => payload.Find(content, cursors, wanted),
            Check.Pcre { Negated: true } => cursors.FindAll(at => !payload.Ends(matchers[index]!, at, 1).Any()),
            Check.Pcre pcre => Ascending(
                cursors.SelectMany(at => payload.Ends(matchers[index]!, at, wanted, pcre.Overlaps)).Take(wanted)),
            Check.DataAt data => cursors.FindAll(at => payload.Passes(data, at)),
            Check.Size size => cursors.FindAll(at => size.Lengths.Contains((uint)(payload.Length - at))),
            Check.ByteTest test => cursors.FindAll(at => payload.Passes(test, at)),
            Check.ByteJump jump => Ascending(cursors.Select(at => payload.Jump(jump, at)).OfType<int>()),
            _ => throw new UnreachableException(),
        };
    }

    private static List<int> Ascending(IEnumerable<int> cursors) => [.. cursors.Distinct().Order()];
}
