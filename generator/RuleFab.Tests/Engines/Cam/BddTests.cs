using CsCheck;
using RuleFab.Engines.Cam.Bcam;
using RuleFab.Rtl;
using RuleFab.Tests.Support;

namespace RuleFab.Tests.Engines.Cam;

public class BddTests
{
    private const int Variables = 6;

    private static readonly Gen<int[]> AnyWords = Gen.Int[0, (1 << Variables) - 1].Array[1, 40];

    /// <summary>A reduced diagram has a node for each distinct part of the truth table whose halves differ.</summary>
    [Fact]
    public void It_has_as_many_nodes_as_its_truth_table_needs() => AnyWords.SampleSeeded(300, words =>
    {
        var table = Enumerable.Range(0, 1 << Variables).Select(word => words.Contains(word) ? '1' : '0').ToList();
        var nodes =
            from bits in Enumerable.Range(1, Variables)
            from part in table.Chunk(1 << bits).Select(part => new string(part))
            where part[..(part.Length / 2)] != part[(part.Length / 2)..]
            select part;

        Assert.Equal(nodes.Distinct().Count(), Of(words).Size);
    });

    [Fact]
    public void It_is_true_for_its_strings_alone() => AnyWords.SampleSeeded(300, words =>
    {
        var bdd = Of(words);

        Assert.Equal(words.Distinct().Order(), Enumerable.Range(0, 1 << Variables).Where(word => Accepts(bdd, word)));
    });

    [Fact]
    public void Its_common_variables_are_those_on_which_all_strings_agree() =>
        Gen.Int[0, (1 << Variables) - 1].Array[1, 4].SampleSeeded(300, words =>
        {
            var bdd = Of(words);
            var agreed = Enumerable.Range(0, Variables)
                .Where(v => words.All(word => Value(word, v) == Value(words[0], v)));

            Assert.Equal(agreed, bdd.CommonOf(bdd.Root));
        });

    private static bool Value(int word, int variable) => Bits.IsSet(word, Variables - 1 - variable);

    private static List<Literal> Product(int word) =>
        [.. Enumerable.Range(0, Variables).Select(variable => new Literal(variable, Value(word, variable)))];

    private static Bdd Of(int[] words) => new([.. words.Select(Product)]);

    private static bool Accepts(Bdd bdd, int word)
    {
        var node = bdd.Root;
        while (node is not (Bdd.True or Bdd.False))
        {
            node = Value(word, bdd[node].Variable) ? bdd[node].High : bdd[node].Low;
        }

        return node == Bdd.True;
    }
}
