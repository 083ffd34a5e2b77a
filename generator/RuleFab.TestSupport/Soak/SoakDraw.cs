using System.Globalization;
using System.Numerics;
using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Stages;
using RuleFab.Stages.Flows;
using RuleFab.Traffic;
using RuleFab.Verification.Simulations;

namespace RuleFab.TestSupport.Soak;

/// <summary>Draws a configuration from a seed. New engines and settings join in by themselves.</summary>
internal static class SoakDraw
{
    /// <summary>About the bytes of a configuration's traffic.</summary>
    private const int Bytes = 700;

    /// <summary>Of whole connections, for a core that follows flows.</summary>
    private const int ConnectionFrames = 120;

    public static SoakCase Of(int seed)
    {
        var (dice, rules) = (new Dice(seed), new SoakRules(~seed));
        var (extension, texts, match) = dice.Between(0, 19) switch
        {
            < 13 => ("txt", rules.Literals(), "contents"),
            < 16 => ("txt", rules.Regexes(), null),
            < 18 => ("rules", rules.Snort(), "rules"),
            18 => dice.OneIn(2) ? ("ndb", rules.ClamAvBodies(), "rules") : ("ldb", rules.ClamAvLogic(), "rules"),
            _ => ("yar", rules.Yara(), "rules"),
        };
        var regexes = new PatternSet([], match is null ? [RegexPattern.Parse("a")] : []);
        var engine = dice.Of<Engine>(
        [
            .. EngineList.All.Where(
                e => match == "rules" ? e.Tuned is LogicSettings : e.Tuned.AsMatched(regexes) is not null),
        ]);
        var isPaper = engine.Paper is not null && dice.OneIn(4);
        var replicas = engine.Stalls || match == "rules" || !dice.OneIn(5) ? 1 : dice.Between(2, 4);

        // A simulator's time grows with the square of the width, so the narrower of two is taken.
        var width = Math.Min(dice.Of<int>([.. engine.Widths]), dice.Of<int>([.. engine.Widths]));
        var mostParts = replicas + (engine.Widths.Length == 1 ? 1 : 0);
        width = width > 8 && !dice.OneIn(4) ? 8 : width * dice.Between(1, mostParts);
        var stages = StageList.Defaults().WithSettings().ToLookup(stage => stage is Adapter or FlowStage);
        var isUpdated = engine.Tuned is ReloadableSettings && dice.OneIn(3);
        var adapters = dice.OneIn(isUpdated ? 2 : 4) ? Adapters(dice, stages[true], match == "contents") : [];
        return new SoakCase
        {
            Seed = seed,
            Extension = extension,
            Rules = texts,
            Engine = engine.Name,
            Options =
            [
                $"--width {width}",
                .. match == "rules" ? ["--match rules"] : Array.Empty<string>(),
                .. isPaper ? ["--preset paper"] : Array.Empty<string>(),
                .. Settings(dice, isPaper ? engine.Paper! : engine.Tuned, oneIn: dice.Of(2, 4, 8)),
                .. stages[false].SelectMany(stage => Settings(dice, stage, oneIn: 3))
                    .Where(one => !one.Contains(" replicas=", StringComparison.Ordinal)),
                $"--set replicas={replicas}",
                .. adapters,
            ],
            Simulators = dice.Between(0, 199) switch
            {
                < 20 => ["icarus", "verilator"],
                < 120 => ["icarus"],
                < 140 => ["ghdl"],
                _ => ["icarus", "ghdl"],
            },
            NextRules = isUpdated
                ? [.. texts.Where(_ => !dice.OneIn(3)), .. rules.Literals().Take(dice.Between(0, 2))]
                : [],
            StallSeed = dice.OneIn(4) ? 0 : dice.Between(1, 65535),
        };
    }

    /// <summary>Runs of the core's own traffic, some of it joined, cut short or cut off by a reset.</summary>
    public static ImmutableArray<Transfer> Traffic(Simulation simulation, int seed)
    {
        var (dice, generated) = (new Dice(seed), simulation.Stimulus(seed));
        List<Transfer>[] pools = [[.. generated.Directed().Take(1000)], [.. generated.Swept(beats: 8000)]];
        var traffic = ImmutableArray.CreateBuilder<Transfer>();
        var (width, hasFrames) = (simulation.Core.Width, simulation.Core.Reach is not null);
        for (var left = Bytes * (hasFrames ? 2 : 1); left > 0; left--)
        {
            var pool = dice.Of(pools) is [_, ..] any ? any : pools[0];
            byte[] AnySpill() => dice.Of<Transfer>([.. pool]).Spill.ToArray();
            foreach (var next in pool.Skip(dice.Between(0, pool.Count - 1)).Take(dice.Between(1, 4)))
            {
                var bytes = next.Bytes[..Math.Min(next.Bytes.Length, dice.Of(40, 40, 300))];
                traffic.Add(dice.Between(0, 15) switch
                {
                    0 => next with { Bytes = bytes, Ending = Ending.Reset, DoomedCopies = dice.Between(0, 2) },
                    < 4 => next with { Bytes = (byte[])[.. bytes.Span, .. AnySpill(), .. bytes.Span] },
                    _ => next with { Bytes = bytes },
                });
                left -= traffic[^1].Bytes.Length + (width / 2) + (hasFrames ? 60 : 0);
            }
        }

        return [.. traffic, .. generated.Connections().Take(ConnectionFrames), new Transfer(default)];
    }

    /// <summary>One in three cores of literals is made to follow flows. Only such a core takes a size.</summary>
    private static List<string> Adapters(Dice dice, IEnumerable<Stage> stages, bool isOfLiterals)
    {
        var follows = isOfLiterals && dice.OneIn(3);
        var drawn = stages.Where(stage => follows || stage is Adapter).SelectMany(one => Settings(dice, one, oneIn: 2));
        string[] chosen = follows ? ["--frames", "--set per_packet=off"] : isOfLiterals ? [] : ["--per-packet"];
        return [.. drawn, .. chosen];
    }

    private static List<string> Settings(Dice dice, object settings, int oneIn) =>
    [
        .. from setting in Setting.Of(settings)
           where dice.OneIn(oneIn)
           select $"--set {setting.Key}={Value(dice, setting, setting.ValueIn(settings))}",
    ];

    /// <summary>A number is at most a few times its default, and far more often small, where buffers fill.</summary>
    private static string Value(Dice dice, Setting setting, string usual)
    {
        static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
        if (setting.Range.Split(' ') is not [.., var low, "to", var high])
        {
            bool IsModest(string word) => !char.IsDigit(word[0]) || Number(word) <= 4 * Number(usual);
            return dice.Of<string>([.. setting.Range.Split(", ").Where(IsModest)]);
        }

        var (least, most) = (Number(low), Math.Min(Number(high), Math.Max(2 * Number(usual), 48)));
        var value = least + dice.Between(0, (most - least) >> dice.Between(0, BitOperations.Log2((uint)most)));
        var isPowerOfTwo = setting.Range.Contains("power of two", StringComparison.Ordinal);
        return $"{(isPowerOfTwo ? 1 << BitOperations.Log2((uint)value) : value)}";
    }
}
