using System.Security.Cryptography;
using System.Text;
using RuleFab.CoreFolders;
using RuleFab.Stages.Descriptions;

namespace RuleFab.TestSupport.Mutants;

/// <summary>Draws mutants by a hash of what they change, so that an edit elsewhere leaves the draw as it was.</summary>
/// <param name="seed">Another gives other mutants.</param>
internal sealed class MutantDraw(int seed)
{
    public int Bits { get; init; } = 50;

    public int Gates { get; init; } = 50;

    /// <summary>One in so many sites of the fixed units is changed.</summary>
    public int LineOdds { get; init; } = 4;

    public List<Mutant> Of(MutatedCore core, CoreFolder folder)
    {
        string Read(string path) => File.ReadAllText(Path.Combine(folder.Root, path));
        var all = folder.Manifest.PathsOf(FileRole.Rtl).SelectMany(path => InSource(core, path, Read(path))).ToList();
        var sources = all.Where(one => one.Kind == MutantKind.Gate).OrderBy(one => Hash(one.Name)).Take(Gates)
            .Concat(all.Where(one => one.Kind == MutantKind.Line && Hash(one.Name) % LineOdds == 0))
            .Select((mutant, index) => mutant with { Flag = $"mutant_{index}_" });
        var tables = folder.Manifest.PathsOf(FileRole.Table)
            .ToDictionary(path => path, path => Read(path).Split('\n', StringSplitOptions.RemoveEmptyEntries));
        return [.. sources, .. tables.Count == 0 ? [] : InTables(tables)];
    }

    private IEnumerable<SourceMutant> InSource(MutatedCore core, string path, string source)
    {
        var unit = Path.GetFileNameWithoutExtension(path).Replace("rulefab_", "", StringComparison.Ordinal);
        if (core.KindOf(unit) is not { } kind)
        {
            yield break;
        }

        foreach (var site in VerilogSites.Of(source))
        {
            var (chosen, name) = Operators.Of(site, source)
                .Select(slip => (slip, Name: SourceMutant.NameOf(unit, source, site, slip)))
                .MinBy(one => Hash($"slip {one.Name}"));
            yield return new SourceMutant(kind, path, name, site, chosen) { Flag = "" };
        }
    }

    /// <summary>Most words of some tables are empty, so half the mutants are drawn among the distinct words.</summary>
    private IEnumerable<BitMutant> InTables(Dictionary<string, string[]> tables)
    {
        var dice = new Dice(seed);
        var words = tables.SelectMany(table => table.Value.Select((word, line) => (Path: table.Key, line, word)))
            .ToArray();
        var distinct = words.DistinctBy(one => (one.Path, one.word)).ToArray();
        return Enumerable.Range(0, Bits)
            .Select(index => dice.Of<(string Path, int Line, string Word)>(index % 2 == 0 ? words : distinct))
            .Select(one => new BitMutant(one.Path, one.Line, dice.Between(0, one.Word.Length - 1), dice.Of(1, 2, 4, 8)))
            .Distinct();
    }

    private uint Hash(string text) => BitConverter.ToUInt32(SHA256.HashData(Encoding.UTF8.GetBytes($"{seed} {text}")));
}
