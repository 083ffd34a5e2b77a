using System.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl.Gates;
using static RuleFab.Patterns.Regexes.RegexNode;
using Places = System.Collections.Generic.SortedDictionary<int, RuleFab.Rtl.Gates.Signal>;

namespace RuleFab.Rtl.Regexes;

/// <summary>
/// A look-around of bounded reach, as gates over the classes of the bytes near a lane. Place 0 is before the lane's
/// byte, and place 1 after it.
/// </summary>
/// <param name="network">Where it is built.</param>
/// <param name="place">Where the thread stands.</param>
/// <param name="atStart">A subject starts there.</param>
internal sealed class PlaceTests(GateNetwork network, int place, bool atStart)
{
    private const string Name = "look_";

    private readonly Dictionary<(Look Look, int Place), Signal> known = [];

    public Signal Holds(Look look) => Holds(look, place);

    private Signal Holds(Look look, int at)
    {
        if (!known.TryGetValue((look, at), out var holds))
        {
            var matches = network.Any(Name, look.Body.Branches().SelectMany(branch =>
                Ends(branch, new Places { [look.Behind ? at - branch.MinLength() : at] = network.True() }).Values));
            known[(look, at)] = holds = look.Negated ? !matches : matches;
        }

        return holds;
    }

    /// <summary>For each place where a match may end, whether one does.</summary>
    private Places Ends(RegexNode node, Places starts) => node switch
    {
        Bytes bytes =>
            Join(starts.Select(at => (at.Key + 1, network.All(Name, at.Value, ByteAfter(at.Key, bytes.Set))))),
        Look look => Join(starts.Select(at => (at.Key, network.All(Name, at.Value, Holds(look, at.Key))))),
        Sequence sequence => sequence.Items.Aggregate(starts, (places, item) => Ends(item, places)),
        Choice choice => Union(choice.Branches.Select(branch => Ends(branch, starts))),
        Repeat { Max: { } max } repeat => Union(Rounds(repeat.Body, starts).Take(repeat.Min..(max + 1))),
        _ => throw new UnreachableException(),
    };

    private IEnumerable<Places> Rounds(RegexNode body, Places starts)
    {
        for (var places = starts; ; places = Ends(body, places))
        {
            yield return places;
        }
    }

    private Signal ByteAfter(int at, ByteSet set) =>
        at < 0 ? atStart ? network.False() : network.Delay(network.InSet(set), -at)
        : at < place && set == ByteSet.All ? network.True()
        : network.InSet(set, ahead: at);

    private Places Union(IEnumerable<Places> all) =>
        Join(all.SelectMany(places => places.Select(at => (at.Key, at.Value))));

    private Places Join(IEnumerable<(int Place, Signal Reached)> ways) => new(ways
        .GroupBy(way => way.Place, way => way.Reached)
        .ToDictionary(group => group.Key, group => network.Any(Name, group)));
}
