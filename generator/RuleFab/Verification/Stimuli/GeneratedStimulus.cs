using RuleFab.CoreFolders.Manifests;
using RuleFab.CoreFolders.Vectors;
using RuleFab.Cores;
using RuleFab.Patterns;
using RuleFab.Traffic;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.Verification.Stimuli;

/// <summary>The traffic that <c>verify</c> makes for a core: directed cases, and then a sweep.</summary>
internal sealed class GeneratedStimulus(Manifest manifest, PatternSet patterns, RuleOracle? rules, int seed)
{
    /// <summary>However quick the simulator is, the golden model and the files between them take time too.</summary>
    private const long MostSweepBytes = 2_000_000;

    /// <summary>About what a frame adds to its packet.</summary>
    private const int HeaderBytes = 60;

    /// <summary>About the bytes of the examples of regexes that the sweep takes as its patterns.</summary>
    private const int ExampleBytes = 100;

    private readonly bool hasFrames = manifest.Adapters.Frames;

    /// <summary>Holds every pattern, in few beats.</summary>
    public IEnumerable<Transfer> Brief() => manifest.InFlows(Stimulus.Short(patterns, manifest.Width));

    public IEnumerable<Transfer> Directed() =>
        manifest.InFlows(rules?.Stimulus(seed).Thorough() ?? Stimulus.Thorough(patterns, manifest.Width, seed));

    /// <summary>About so many beats, or fewer if those are all that there is to try.</summary>
    public IEnumerable<Transfer> Swept(long beats)
    {
        var budget = Math.Min(beats, MostSweepBytes / manifest.Width);
        var all = rules?.Stimulus(seed + 1).Endless() ?? OfPatterns(budget * manifest.Width);
        all = hasFrames ? new FrameStimulus(manifest.Adapters.Reach, seed + 1).AmongOddFrames(all) : all;
        var spent = 0L;
        foreach (var transfer in manifest.NewFlowTable()?.Mix(all) ?? all)
        {
            if ((spent += BeatsOf(transfer)) > budget)
            {
                break;
            }

            yield return transfer;
        }
    }

    private IEnumerable<Transfer> OfPatterns(long bytes)
    {
        var examples = new RegexExamples(seed).Of(patterns.Regexes, ExampleBytes);
        ImmutableArray<Pattern> texts = [.. patterns.Patterns.Union(examples)];
        var sweep = new Sweep(texts, manifest.Width, seed);
        var probes = sweep.Probes(CoreSpec.From(manifest.ToRequest()).EngineSettings.SliceBits);

        // An offset that has wrapped twice is where it began, and the flag must still be set.
        var twoWraps = 2L << manifest.Output.Offset.Bits;
        return twoWraps <= bytes / 4 ? probes.Prepend(sweep.Past((int)twoWraps)) : probes;
    }

    private long BeatsOf(Transfer transfer) => (1 + transfer.DoomedCopies)
        * (transfer.BeatCount(manifest.Width) + (hasFrames ? HeaderBytes / manifest.Width : 0));
}
