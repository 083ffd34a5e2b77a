using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Stages.Matching;

namespace RuleFab.Cores.Choosing;

/// <summary>A spec to try, and the settings that make it differ from the user's request.</summary>
internal sealed record Trial(CoreSpec Spec, ImmutableArray<string> Tried);

/// <summary>The engines, widths and settings that a request leaves open.</summary>
internal static class Trials
{
    private const string LutInputs = "lut_inputs";

    /// <summary>An engine with one narrow width is tried up to this with replicas, whatever the rate.</summary>
    private const int UsualBus = 8;

    /// <exception cref="BadInputException">No engine takes the request.</exception>
    public static List<Trial> Of(CoreRequest request, Target target)
    {
        var engines = request.IsAuto ? EngineList.All : [CoreSpec.From(request).Engine];
        List<Trial> trials =
        [
            .. from engine in engines
               from tried in SettingsFor(engine, request, target)
               from width in request.Width is null ? WidthsFor(engine, target) : [0]
               let spec = TryBuild(request, engine, tried, width)
               where spec is not null
               select new Trial(spec, tried.AddRange(ReplicasFor(engine, request, width))),
        ];
        return trials.Count > 0 ? trials : throw NearestError(request, engines);
    }

    private static bool IsSet(CoreRequest request, string key) =>
        request.Settings.Any(setting => Setting.KeyOf(setting.Key) == key);

    private static IEnumerable<ImmutableArray<string>> SettingsFor(Engine engine, CoreRequest request, Target target)
    {
        var lutInputs = Setting.Of(engine.Tuned).FirstOrDefault(setting => setting.Key == LutInputs);
        var suited = $"{target.Fabric.LutInputs}";
        var suits = lutInputs is null || lutInputs.ValueIn(engine.Tuned) == suited
            || request.Preset is not null || IsSet(request, LutInputs);
        ImmutableArray<string> always = suits ? [] : [$"{LutInputs}={suited}"];
        return engine.Alternatives.Where(setting => !IsSet(request, setting.Split('=')[0]))
            .Select(setting => always.Add(setting))
            .Prepend(always);
    }

    /// <summary>Powers of two. Replicas fall short of their bus, so they are tried beyond the rate.</summary>
    private static IEnumerable<int> WidthsFor(Engine engine, Target target)
    {
        var needed = (target.RateGbps ?? 0) / target.Gbps(1);
        var own = engine.TriedWidths;
        var widest = Math.Min(MatchingStage.WidestBus, Math.Max(UsualBus, needed > own[^1] ? 4 * needed : 0));
        var replicated = Enumerable.Range(1, 6).Select(power => own[^1] << power).Where(width => width <= widest);
        return engine.Stalls ? own : own.Concat(replicated);
    }

    private static string[] ReplicasFor(Engine engine, CoreRequest request, int width)
    {
        var bus = width > 0 ? width : int.TryParse(request.Width?.Text, out var stated) ? stated : 0;
        var widest = engine.Widths.Max();
        return bus > widest && engine.Widths.Length > 1 && !IsSet(request, "replicas") && bus % widest == 0
            ? [$"replicas={bus / widest}"]
            : [];
    }

    private static CoreSpec? TryBuild(CoreRequest request, Engine engine, ImmutableArray<string> tried, int width)
    {
        var settings = tried.Concat(ReplicasFor(engine, request, width)).Select(setting => setting.Split('='));
        return new DiagnosticBag().Try(() => CoreSpec.From(request with
        {
            Arch = new(engine.Name),
            Width = width > 0 ? new($"{width}") : request.Width,
            Settings = request.Settings.AddRange(settings.Select(parts => (parts[0], new Choice(parts[1])))),
        }));
    }

    /// <summary>The errors of the engine that the settings were most likely meant for.</summary>
    private static BadInputException NearestError(CoreRequest request, IEnumerable<Engine> engines)
    {
        int Likeness(Engine engine)
        {
            List<string> keys = [.. Setting.Of(engine.Tuned).Select(setting => setting.Key)];
            return request.Settings.Sum(setting =>
                keys.Contains(setting.Key) ? 2 : Misspelling.Nearest(setting.Key, keys) is null ? 0 : 1);
        }

        var errors = new DiagnosticBag();
        errors.Try(() => CoreSpec.From(request with { Arch = new(engines.MaxBy(Likeness)!.Name) }));
        return new BadInputException(errors.Errors);
    }
}
