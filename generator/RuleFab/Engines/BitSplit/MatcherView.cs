using RuleFab.Rtl;

namespace RuleFab.Engines.BitSplit;

/// <summary>What the engine's templates see.</summary>
/// <param name="Geometry">The sizes.</param>
/// <param name="Modules">By number, so the replacement module is the first.</param>
internal sealed record MatcherView(Geometry Geometry, ImmutableArray<PlacedModule> Modules)
{
    /// <summary>One for the byte's broadcast, and five in a rule module.</summary>
    private const int StagesBeforeTree = 6;

    public ModuleShape Largest => Geometry.Replacement;

    /// <summary>A match is a length above a code.</summary>
    public int MatchBits => Largest.StateBits + Geometry.CodeBits;

    public LoadBus Loads => new(Largest);

    /// <summary>Of the tree that finds the longest match. Each is a stage.</summary>
    public int TreeLevels => Bits.For(Modules.Length - 1);

    public int Stages => StagesBeforeTree + TreeLevels;

    public List<int> Tiles => [.. Enumerable.Range(0, Largest.Tiles)];
}
