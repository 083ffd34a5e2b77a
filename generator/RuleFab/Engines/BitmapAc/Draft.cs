using RuleFab.Rtl.Codes;

namespace RuleFab.Engines.BitmapAc;

/// <summary>The automaton of one case rule and its nodes, before there is hardware to put them in.</summary>
internal sealed record Draft(bool NoCase, Keys Keys, PathNodes? Paths, int GroupBytes)
{
    public int Nodes => Paths?.Words.Length ?? Keys.Trie.StateCount;

    public int Landings => RootIndex.Landings(Keys.Trie, GroupBytes);

    public static Draft Of(MatchCodes codes, bool noCase, BitmapAcSettings settings, int width)
    {
        var keys = new Keys(codes.Groups.FirstOrDefault(group => group[0].Literal.NoCase == noCase, []));
        var groupBytes = settings.GroupBytes(width);
        var paths = settings.Compress ? new PathNodes(keys, settings.PathBytes(width), groupBytes) : null;
        return new Draft(noCase, keys, paths, groupBytes);
    }

    public int Parts(int position) => RootIndex.Parts(Keys.Trie, position);

    public Machine In(MachineShape shape) => new(shape, Keys, Paths);
}
