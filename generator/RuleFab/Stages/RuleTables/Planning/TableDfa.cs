using RuleFab.Automata.Dfas;
using RuleFab.Automata.Regexes;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Stages.RuleTables.Formats;

namespace RuleFab.Stages.RuleTables.Planning;

/// <summary>
/// A DFA as it lies in the rule table. A state is a word with its usual target, and up to three ranges of bytes that
/// lead elsewhere; one with more goes on in further records. So a state of a literal takes two words.
/// </summary>
/// <param name="Words">The first state is at place 1.</param>
/// <param name="WhyInexact">Null if it matches just where its regex does.</param>
internal sealed record TableDfa(ImmutableArray<uint> Words, string? WhyInexact)
{
    private const int MostStates = 400, FewerStates = 48, FewestStates = 6, MostRanges = 3;

    /// <summary>One that gives only candidates anyway is worth fewer words.</summary>
    private const int MostWords = 1024, MostInexactWords = 256;

    private static readonly RegexUse FirstMatch = new(RegexOrigin.Packet, AllEnds: false, LookAhead: int.MaxValue);

    public static TableDfa Of(RegexNode regex)
    {
        for (var states = MostStates; ; states = Math.Min(states / 2, FewerStates))
        {
            var plan = DfaPlan.Of(regex, FirstMatch, states);
            var words = Pack(plan.Dfa);
            if (words.Length <= (plan.Plan.WhyInexact is null ? MostWords : MostInexactWords) || states <= FewestStates)
            {
                return new(words, plan.Plan.WhyInexact);
            }
        }
    }

    /// <summary>One that tells which of some regexes is the first to match.</summary>
    public static TableDfa OfFirst(IEnumerable<RegexNode> regexes)
    {
        var use = FirstMatch with { AllEnds = true };
        List<RegexNode> roots = [.. regexes.Select(regex => RegexPlan.Of(regex, use).Root)];
        return new(Pack(DfaPlan.Together(roots, use, 4 * MostStates)!), null);
    }

    private static ImmutableArray<uint> Pack(Dfa dfa)
    {
        var outcomes = Outcomes(dfa);
        var classOf = new int[256];
        foreach (var (index, members) in dfa.Classes.Index())
        {
            members.Members.ToList().ForEach(value => classOf[value] = index);
        }

        // Targets are the negated outcomes, or else states.
        var rows = Enumerable.Range(0, dfa.States).Where(state => state == 0 || outcomes[state] is null)
            .Select(state => Row.Of(state, Array.ConvertAll(classOf, symbol => dfa.Next[state][symbol] is var next
                && outcomes[next] is { } outcome ? ~outcome : next)))
            .ToList();
        var (places, size) = (new Dictionary<int, int>(), 1);
        foreach (var row in rows)
        {
            places[row.State] = size;
            size += row.Ranges.Count + Math.Max((row.Ranges.Count + MostRanges - 1) / MostRanges, 1);
        }

        var words = ImmutableArray.CreateBuilder<uint>();
        foreach (var row in rows)
        {
            var form = (row.Folds ? StateForm.Folds : 0)
                | (dfa.Ends[dfa.Next[row.State][dfa.EndSymbol]].IsEmpty ? 0 : StateForm.EndsWell);
            var records = row.Ranges.Chunk(MostRanges).DefaultIfEmpty([]).ToList();
            foreach (var (index, ranges) in records.Index())
            {
                int PlaceOf(int target) =>
                    target < 0 ? TableMap.DfaEnds + ~target : (target, index) == (row.State, 0) ? 0 : places[target];

                var (usual, flags) = index == records.Count - 1
                    ? (PlaceOf(row.Usual), form)
                    : (words.Count + ranges.Length + 2, form | StateForm.Continues);
                words.Add((uint)(usual | (((int)flags | ranges.Length) << 16)));
                words.AddRange(ranges.Select(one => (uint)(one.First | (one.Last << 8) | (PlaceOf(one.Target) << 16))));
            }
        }

        return words.DrainToImmutable();
    }

    /// <summary>For a state that decides: 0 if nothing can match, or else 1 more than the regex that has.</summary>
    private static int?[] Outcomes(Dfa dfa) =>
    [
        .. dfa.Next.Select((row, state) =>
            dfa.Ends[state] is [var end, ..] ? end.Regex + 1
            : row.All(next => !dfa.Ends[next].IsEmpty) ? dfa.Ends[row[^1]][0].Regex + 1
            : row[..^1].All(next => next == state) && dfa.Ends[row[^1]].IsEmpty ? 0
            : (int?)null),
    ];

    private sealed record Row(int State, bool Folds, int Usual, List<(int First, int Last, int Target)> Ranges)
    {
        /// <summary>The ranges that stay in the state come first, as those need no fetch.</summary>
        public static Row Of(int state, int[] targets)
        {
            var folds = Enumerable.Range('A', 26).All(upper => targets[upper] == targets[upper | AsciiCase.Bit]);
            List<(int First, int Last, int Target)> runs = [];
            for (var value = 0; value < targets.Length; value++)
            {
                if (runs is [.., var last] && (last.Target == targets[value] || (folds && value is >= 'A' and <= 'Z')))
                {
                    runs[^1] = last with { Last = value };
                }
                else
                {
                    runs.Add((value, value, targets[value]));
                }
            }

            var usual = runs.CountBy(run => run.Target).MaxBy(target => target.Value).Key;
            return new(
                state, folds, usual, [.. runs.Where(run => run.Target != usual).OrderBy(run => run.Target != state)]);
        }
    }
}
