using RuleFab.CoreFolders.Oracles;
using RuleFab.Traffic;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.CoreFolders.Vectors;

/// <summary>An oracle's stimulus, with odd frames if the core has a parser, and in flows if it keeps any.</summary>
internal sealed class GeneratedStimulus(Oracle oracle, int seed = 1)
{
    /// <summary>However quick the simulator is, the golden model and the files between them take time too.</summary>
    private const long MostSweepBytes = 2_000_000;

    /// <summary>One frame in so many is bad. A core that cannot be told so takes it as any other.</summary>
    private const int BadEvery = 7;

    private readonly Ingress ingress = Ingress.Of(oracle.Core);
    private readonly int width = oracle.Core.Width;

    /// <summary>Each has random numbers of its own, so that traffic is the same however often it is made.</summary>
    private FlowStimulus? Flows => ingress.Flows(oracle.Texts(seed), seed);

    /// <inheritdoc cref="Oracle.Brief"/>
    public IEnumerable<Transfer> Brief() => Around(oracle.Brief().Concat(Flows?.Short() ?? []));

    /// <summary>No whole rule fires on the cases of the flow stage, so a few that fire go before those.</summary>
    public IEnumerable<Transfer> Directed() => Around(
        (oracle.Core.RuleTables is null ? [] : oracle.Brief())
            .Concat(Flows?.Thorough(width) ?? [])
            .Concat(oracle.Directed(seed)));

    /// <summary>Random connections, without end. None unless the core follows flows.</summary>
    public IEnumerable<Transfer> Connections() => Labelled(Flows?.Endless() ?? []);

    /// <summary>Does for other packets what it does for the oracle's.</summary>
    public IEnumerable<Transfer> Around(IEnumerable<Transfer> packets) => Labelled(ingress.WithOwnCases(packets));

    /// <summary>About so many beats, or fewer if those are all that there is to try.</summary>
    public IEnumerable<Transfer> Swept(long beats)
    {
        var budget = Math.Min(beats, MostSweepBytes / width);
        var spent = 0L;
        var sweep = ingress.AmongOwnCases(oracle.Sweep(seed, budget * width), seed + 1);
        foreach (var transfer in Labelled(Flows?.Among(sweep) ?? sweep))
        {
            spent += (1L + transfer.DoomedCopies) * (transfer.BeatCount(width) + (ingress.HeaderBytes / width));
            if (spent > budget)
            {
                break;
            }

            yield return transfer;
        }
    }

    private IEnumerable<Transfer> Labelled(IEnumerable<Transfer> all) =>
        (FlowTags.Of(oracle.Core).NewTable()?.Mix(all) ?? all)
            .Select((transfer, index) => transfer with { IsBad = index % BadEvery == BadEvery / 2 });
}
