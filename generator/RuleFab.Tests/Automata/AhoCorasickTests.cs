using System.Text;
using CsCheck;
using RuleFab.Automata;
using RuleFab.Tests.Support;

namespace RuleFab.Tests.Automata;

public class AhoCorasickTests
{
    /// <summary>The example of Aho and Corasick's paper.</summary>
    private static readonly string[] Example = ["he", "she", "his", "hers"];

    private static readonly Gen<string[]> Keys = Gen.String[Gen.Char["abc"], 1, 7].Array[0, 25]
        .Select(keys => keys.Distinct().ToArray());

    private static readonly Gen<string> Texts = Gen.String[Gen.Char["aaabbcABd"], 0, 90];

    [Fact]
    public void States_are_numbered_breadth_first() =>
        Assert.Equal(["", "h", "s", "he", "hi", "sh", "her", "his", "she", "hers"], Prefixes(Build(Example).Trie));

    [Fact]
    public void The_papers_example_has_its_failure_links_and_outputs()
    {
        var automaton = Build(Example);
        var prefixes = Prefixes(automaton.Trie);

        Assert.Equal(
            ["", "", "", "", "", "h", "", "s", "he", "s"],
            prefixes.Select((_, state) => prefixes[automaton.Failure(state)]));
        Assert.Equal([0, 1], automaton.Outputs(prefixes.IndexOf("she")).ToArray());
    }

    [Fact]
    public void Links_outputs_and_steps_meet_their_definitions() => Keys.SampleSeeded(300, keys =>
    {
        var automaton = Build(keys);
        var prefixes = Prefixes(automaton.Trie);
        int LongestSuffix(string text) => prefixes.FindLastIndex(p => text.EndsWith(p, StringComparison.Ordinal));

        Assert.Equal(
            keys.SelectMany(key => key.Select((_, last) => key[..(last + 1)])).Append("").ToHashSet(),
            prefixes.ToHashSet());
        foreach (var (state, prefix) in prefixes.Index())
        {
            Assert.Equal(Array.IndexOf(keys, prefix), automaton.Trie.KeyAt(state));
            Assert.Equal(LongestSuffix(prefix.Length > 0 ? prefix[1..] : ""), automaton.Failure(state));
            Assert.Equal(
                Enumerable.Range(0, keys.Length).Where(key => prefix.EndsWith(keys[key], StringComparison.Ordinal)),
                automaton.Outputs(state).ToArray());
            Assert.All("abcd", next => Assert.Equal(LongestSuffix(prefix + next), automaton.Next(state, (byte)next)));
        }
    });

    [Fact]
    public void A_search_table_walks_and_counts_as_its_automaton_however_few_states_are_dense() =>
        Gen.Select(Keys, Gen.Bool, Gen.Int[0, 100], Texts).SampleSeeded(2000, input =>
        {
            var (keys, foldsCase, reach, text) = input;
            var automaton = Build(keys);
            var table = new SearchTable(automaton, foldsCase, reach);
            var (state, outputs) = (Trie.Root, 0);

            foreach (var value in text)
            {
                var next = automaton.Next(state, (byte)(foldsCase ? char.ToLowerInvariant(value) : value));
                Assert.Equal(next, table.Next(state, (byte)value));
                outputs += automaton.Outputs(state = next).Length;
            }

            Assert.Equal(outputs, OutputCounter.Count(table, Encoding.ASCII.GetBytes(text)));
        });

    [Fact]
    public void Keys_past_the_limit_on_states_are_refused_with_their_size()
    {
        var error = Assert.Throws<BadInputException>(() => new Trie([[.. new byte[Trie.MaxStates]]])).Errors.Single();

        Assert.Equal("too-many-states", error.Kind);
        Assert.Contains("67,108,865 states", error.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a", "")]
    [InlineData("a", "a")]
    public void An_empty_or_repeated_key_is_a_fault_of_the_caller(params string[] keys) =>
        Assert.Throws<ArgumentException>(() => Build(keys));

    private static AhoCorasick Build(string[] keys) =>
        new([.. keys.Select(key => Encoding.ASCII.GetBytes(key).ToImmutableArray())]);

    /// <summary>What each state spells.</summary>
    private static List<string> Prefixes(Trie trie)
    {
        var prefixes = Enumerable.Repeat("", trie.StateCount).ToList();
        for (var state = Trie.Root; state < trie.StateCount; state++)
        {
            foreach (var label in trie.ChildLabels(state))
            {
                prefixes[trie.Child(state, label)] = prefixes[state] + (char)label;
            }
        }

        return prefixes;
    }
}
