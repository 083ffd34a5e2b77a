using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Engines.BitSplit;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Engines.BitSplit;

/// <summary>The table model of one core, which lives through updates and sees them only as load words.</summary>
internal sealed class RunningModel
{
    private readonly BitSplitModel model;
    private readonly SplitMix random = new(5);

    public RunningModel(string options, PatternSet patterns)
    {
        Settings = (BitSplitSettings)EngineVariants.Spec($"bit-split 1 {options}").EngineSettings;
        var design = BitSplitCompiler.Compile(patterns, Settings);
        (Hardware, Codes) = (design.Loadable!, design.Codes);
        model = new BitSplitModel((MatcherView)design.Model, design.Tables);
    }

    public BitSplitSettings Settings { get; }

    public Loadable Hardware { get; }

    public ImmutableSortedDictionary<int, Pattern> Codes { get; private set; }

    /// <summary>Cuts each phase off at some word and runs it again, and checks the matches both times.</summary>
    public UpdatePlan Update(PatternSet patterns)
    {
        var plan = Settings.Update(Hardware, Codes, patterns, width: 1);
        HashSet<Pattern> either = [.. Codes.Values, .. patterns.Patterns];
        HashSet<Pattern> both = [.. Codes.Values.Intersect(patterns.Patterns)];
        foreach (var phase in plan.Phases)
        {
            var words = phase.Writes
                .SelectMany(run => run.Words.Select((word, index) => (run.Address + (uint)index, word)))
                .ToList();
            Load(words.Take(random.Below(words.Count)));
            AssertMatchesItsCodes(either);
            Load(words);
            (model.Choice, Codes) = (phase.Choice, Codes.With(phase.Changes));
            AssertMatchesItsCodes(either);
            Assert.Superset(both, Codes.Values.ToHashSet());
            Assert.Subset(either, Codes.Values.ToHashSet());
        }

        Assert.Equal(patterns.Patterns, Codes.Values.Order(Pattern.Order));
        Assert.Equal(plan.Design.Codes, Codes);
        Assert.Equal(Hardware.Geometry, plan.Design.Loadable!.Geometry);
        Assert.Equal(0, model.Choice);
        return plan;
    }

    private void Load(IEnumerable<(uint Address, uint Word)> words)
    {
        foreach (var (address, word) in words)
        {
            model.Load(address, word);
        }
    }

    private void AssertMatchesItsCodes(IEnumerable<Pattern> sent)
    {
        var patterns = new PatternSet(Codes.Values);
        var golden = new LiteralModel(patterns);
        var meanings = CodeBook.Expand(Codes).ToDictionary(entry => entry.Code, entry => entry.Patterns);
        foreach (var packet in RandomPatterns.Traffic(sent).Select(transfer => transfer.Bytes.ToArray()))
        {
            var reported = from at in Enumerable.Range(0, packet.Length)
                           from code in model.Step(packet[at], last: at == packet.Length - 1)
                           from pattern in meanings[code]
                           select (End: at + 1L, pattern);
            var expected = golden.Matches(packet).Select(match => (End: (long)match.End, patterns[match.Pattern]));
            Assert.True(reported.ToHashSet().SetEquals(expected), Convert.ToHexString(packet));
        }
    }
}
