using RuleFab.CoreFolders;
using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Traffic;

namespace RuleFab;

/// <summary>Rules that have been read, ready to be searched for in software or compiled into a core.</summary>
public sealed class RuleBook
{
    private readonly LoadedRules loaded;
    private readonly bool isPerPacket;
    private readonly PatternSet patterns;
    private readonly Lazy<LiteralModel> model;
    private readonly Lazy<RegexModel> regexes;
    private readonly Lazy<WholeRuleModel> wholeRules;

    private RuleBook(LoadedRules loaded, bool isPerPacket)
    {
        (this.loaded, this.isPerPacket) = (loaded, isPerPacket);
        patterns = loaded.RequirePatterns();
        model = new Lazy<LiteralModel>(() => new LiteralModel(patterns));
        regexes = new Lazy<RegexModel>(() => new RegexModel(patterns));
        wholeRules = new Lazy<WholeRuleModel>(() => new WholeRuleModel(loaded.RuleSet));
        Patterns = [.. Enumerable.Range(0, patterns.IndexLimit).Select(index => new RulePattern(patterns, index))];
        Warnings = [.. loaded.Warnings.Select(warning => warning.ToString())];
    }

    /// <summary>The distinct literals and then the regexes, in the order of a core's manifest.</summary>
    public IReadOnlyList<RulePattern> Patterns { get; }

    /// <summary>What was odd about the rules, each with its place, cause and remedy.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads rule files, folders and archives of any dialect.</summary>
    /// <exception cref="BadInputException">They have errors, or give no pattern.</exception>
    public static RuleBook Load(IEnumerable<string> paths, LoadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        options ??= new LoadOptions();
        var loaded = LoadedRules.Load(paths, new RuleOptions
        {
            Match = options.Match is { } match ? RuleOptions.ParseMatch(match, null) : default,
            VariablesFile = options.Vars,
            Dialect = options.Dialect,
            Column = options.Column,
            SkipInvalid = options.SkipInvalid,
            MaxLength = options.MaxLength ?? int.MaxValue,
            CanFollowFlows = true,
            PerPacket = options.PerPacket,
            FlowSettings = FlowSettings.Given(
                options.Midstream, options.StreamDepth, options.RequestBodyLimit, options.ResponseBodyLimit),
        });
        return new RuleBook(loaded, options.PerPacket);
    }

    /// <summary>
    /// Runs the golden model: every occurrence of every pattern in one packet, in order of their ends.
    /// </summary>
    /// <exception cref="BadInputException">The search for a regex ran out of steps.</exception>
    public IReadOnlyList<PatternMatch> Scan(ReadOnlySpan<byte> packet)
    {
        var matches = model.Value.Matches(packet);
        regexes.Value.AddMatches(packet, matches, "in this packet");
        return matches.ConvertAll(match => new PatternMatch(match.End, Patterns[match.Pattern]));
    }

    /// <summary>
    /// Runs the golden model of whole rules on bytes with no headers, such as a file. Snort rules need a capture.
    /// </summary>
    /// <exception cref="InvalidOperationException">The rules were not loaded to match <c>rules</c>.</exception>
    public IReadOnlyList<RuleAlert> Judge(ReadOnlyMemory<byte> bytes) =>
        [.. Evaluate([new Packet(1, bytes)], warn: null)];

    /// <summary>
    /// Runs the golden model of whole rules on captures and other files, as they are read. An alert on a stream may
    /// come after those of later packets.
    /// </summary>
    /// <param name="paths">
    /// A capture gives a packet for each frame, and any other file is one packet. A folder, or an archive that holds a
    /// capture, stands for its files.
    /// </param>
    /// <param name="warn">
    /// Is told what is odd about a file, such as a capture that was cut off, and once of each flow that rules do not
    /// see all of.
    /// </param>
    /// <exception cref="InvalidOperationException">The rules were not loaded to match <c>rules</c>.</exception>
    /// <exception cref="BadInputException">A file cannot be read; damage shows when it is reached.</exception>
    public IEnumerable<RuleAlert> JudgeFiles(IEnumerable<string> paths, Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        return Evaluate(TrafficFiles.Read(paths, warning => warn?.Invoke(warning.ToString())), warn);
    }

    /// <summary>Compiles and renders a core. Nothing is written yet.</summary>
    /// <exception cref="BadInputException">An option is wrong, or no core meets them all.</exception>
    public GeneratedCore Compile(CoreOptions? options = null, CancellationToken cancellation = default)
    {
        var (source, warnings) = (new CoreSource(loaded), new List<Diagnostic>());
        var order = CoreOrder.Of((options ?? new CoreOptions()).ToRequest(warnings.Add).PerPacketIf(isPerPacket));
        var core = order.Build(source, warnings.Add, cancellation);
        return new GeneratedCore(RenderedCore.Of(core, source.Match), warnings.ConvertAll(one => one.ToString()));
    }

    private IEnumerable<RuleAlert> Evaluate(IEnumerable<Packet> packets, Action<string>? warn) =>
        loaded.Match == MatchMode.Rules
            ? wholeRules.Value.Alerts(packets, flow => warn?.Invoke($"{flow.ToWarning()}"))
                .Select(alert => new RuleAlert(alert))
            : throw new InvalidOperationException("Load the rules with Match = \"rules\" to evaluate whole rules.");
}
