using System.Numerics;
using RuleFab.Patterns;
using RuleFab.Rtl;

namespace RuleFab.Engines.Cam.Bcam;

/// <summary>Stages 3 and 4: splits each signature list's diagram into common blocks and noncommon paths.</summary>
internal sealed class BcamCompiler(BcamSettings settings)
{
    private readonly List<Block> blocks = [];
    private readonly Dictionary<Pattern, (int Block, int Level)> pathOf = [];
    private int bddNodes;

    public static BcamTables Compile(PatternSet patterns, BcamSettings settings)
    {
        var compiler = new BcamCompiler(settings);
        foreach (var list in SignatureList.Of(patterns, settings.Order))
        {
            compiler.Add(list);
        }

        return new BcamTables([.. compiler.blocks], compiler.bddNodes, compiler.pathOf.Values.Max(path => path.Level));
    }

    /// <summary>The tests of a pattern, less the bits that a block above has compared.</summary>
    private static IEnumerable<ByteTest> Rest(Pattern pattern, Branch branch)
    {
        for (var age = 0; age < pattern.Length; age++)
        {
            var test = ByteTest.Of(pattern, age);
            var mask = age < branch.Tested.Length ? test.Mask & ~branch.Tested[age] : test.Mask;
            if (mask != 0)
            {
                yield return test with { Mask = (byte)mask };
            }
        }
    }

    private static byte[] MasksOf(Pattern pattern) => [.. ByteTest.Of(pattern).Select(test => test.Mask)];

    /// <summary>The bits that a branch knows, and some more on which all its strings agree.</summary>
    private static byte[] Learn(SignatureList list, Branch branch, IEnumerable<int> variables)
    {
        var known = new byte[branch.Strings.Min(pattern => pattern.Length)];
        branch.Known.CopyTo(known, 0);
        foreach (var (age, bit) in variables.Select(list.Locate))
        {
            known[age] |= (byte)(1 << bit);
        }

        return known;
    }

    /// <summary>One edge of a noncommon diagram's root, with the strings that take it.</summary>
    private static Branch Follow(SignatureList list, Branch branch, Bdd.Node root, bool high)
    {
        var (age, bit) = list.Locate(root.Variable);
        var edge = branch with
        {
            Node = high ? root.High : root.Low,
            Strings = [.. branch.Strings.Where(pattern => Bits.IsSet(ByteTest.Of(pattern, age).Value, bit) == high)],
            Level = branch.Level + 1,
        };
        return edge with { Known = Learn(list, edge, [root.Variable]) };
    }

    private void Add(SignatureList list)
    {
        // The suffix's own path is a common block of the list, unless the recursion has ended there.
        var (parent, level, known) = list.Suffix is { } suffix && pathOf[suffix].Level < settings.Depth
            ? (pathOf[suffix].Block, pathOf[suffix].Level, MasksOf(suffix))
            : ((int?)null, 0, Array.Empty<byte>());
        var bdd = list.ToBdd(known.Length);
        bddNodes += bdd.Size;

        var pending = new Stack<Branch>([new Branch(bdd.Root, list.Strings, level + 1, parent, known, known)]);
        while (pending.TryPop(out var branch))
        {
            if (branch.Strings.Length > 1)
            {
                branch = AddCommonBlock(branch with { Known = Learn(list, branch, bdd.CommonOf(branch.Node)) });
            }

            if (branch.Level == settings.Depth || bdd.PathsOf(branch.Node) <= 2 || EachPathFitsOneLut(branch))
            {
                AddNoncommonPaths(branch);
                continue;
            }

            var root = bdd[bdd.NoncommonOf(branch.Node)];
            pending.Push(Follow(list, branch, root, high: false));
            pending.Push(Follow(list, branch, root, high: true));
        }
    }

    /// <summary>
    /// Only whole bytes are often equal, so with sharing a part of a byte is left to the blocks below. So are bytes
    /// that would save them fewer inputs than a LUT takes away.
    /// </summary>
    private Branch AddCommonBlock(Branch branch)
    {
        var sharing = settings.Share != BlockSharing.Off;
        ImmutableArray<ByteTest> tests =
        [
            .. from test in Rest(branch.Strings[0], branch).TakeWhile(test => test.Age < branch.Known.Length)
               let agreed = (byte)(test.Mask & branch.Known[test.Age])
               where sharing ? agreed == test.Mask : agreed != 0
               select test with { Mask = agreed },
        ];
        if (tests.Length * (branch.Strings.Length - 1) < (sharing ? settings.LutInputs - 1 : 1))
        {
            return branch;
        }

        var tested = new byte[branch.Known.Length];
        branch.Tested.CopyTo(tested, 0);
        foreach (var test in tests)
        {
            tested[test.Age] |= test.Mask;
        }

        blocks.Add(new CommonBlock(branch.Parent, tests, branch.Strings.Length));
        return branch with { Parent = blocks.Count - 1, Tested = tested };
    }

    private bool EachPathFitsOneLut(Branch branch) => branch.Strings.All(pattern =>
        Rest(pattern, branch).Sum(test => BitOperations.PopCount(test.Mask)) <= settings.LutInputs);

    /// <summary>A path for each string, also where the diagram has merged two that differ in one bit.</summary>
    private void AddNoncommonPaths(Branch branch)
    {
        foreach (var pattern in branch.Strings)
        {
            pathOf[pattern] = (blocks.Count, branch.Level);
            blocks.Add(new NoncommonPath(branch.Parent, [.. Rest(pattern, branch)], pattern));
        }
    }

    /// <summary>A step of the recursion.</summary>
    /// <param name="Node">The part of the diagram that is left.</param>
    /// <param name="Strings">Those whose paths lead through it.</param>
    /// <param name="Level">From 1 at the root.</param>
    /// <param name="Parent">The nearest block above.</param>
    /// <param name="Known">By age: the bits on which the strings agree.</param>
    /// <param name="Tested">By age: those of them that the blocks above compare.</param>
    private sealed record Branch(
        int Node, ImmutableArray<Pattern> Strings, int Level, int? Parent, byte[] Known, byte[] Tested);
}
