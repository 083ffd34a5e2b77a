using System.Text.RegularExpressions;
using RuleFab.TestSupport;

namespace RuleFab.Tests;

public partial class LayeringTests
{
    private static readonly string[] Layers =
    [
        "Diagnostics", "Streams", "Patterns", "Rules", "Traffic", "Automata", "Golden",
        "Rtl", "Engines", "Stages", "Cores", "CoreFolders", "Toolchain", "Verification", "Api",
    ];

    private static readonly string Library = Repository.File("generator/RuleFab");

    private static IEnumerable<(string[] Path, string Text)> Sources =>
        from file in Directory.EnumerateFiles(Library, "*.cs", SearchOption.AllDirectories)
        let path = Path.GetRelativePath(Library, file).Split(Path.DirectorySeparatorChar)
        where path[0] is not ("obj" or "bin")
        select (path, File.ReadAllText(file));

    [Fact]
    public void Every_file_is_in_a_layer() =>
        Assert.Equal(Layers.Order(), Sources.Select(file => file.Path[0]).Distinct().Order());

    [Fact]
    public void No_folder_has_more_than_twenty_source_files() => Assert.Empty(
        from top in (string[])["generator", "rtl-tests", "templates", "tools"]
        from file in Directory.EnumerateFiles(Repository.File(top), "*", SearchOption.AllDirectories)
        where Path.GetExtension(file) is ".cs" or ".sbn"
        group file by Path.GetDirectoryName(file) into folder
        where folder.Count() > 20
        select folder.Key);

    [Fact]
    public void A_folder_uses_only_those_above_it() => Assert.Empty(
        from file in Sources
        from use in Namespace().Matches(file.Text)
        where Array.IndexOf(Layers, use.Groups["layer"].Value) > Array.IndexOf(Layers, file.Path[0])
        select $"{string.Join('/', file.Path)} uses {use.Value}");

    [Fact]
    public void No_engine_uses_another() => Assert.Empty(
        from file in Sources
        where file.Path[0] == "Engines"
        from use in Namespace().Matches(file.Text)
        where use.Groups["layer"].Value == "Engines"
            && use.Groups["part"].Success
            && use.Groups["part"].Value != file.Path[1]
        select $"{string.Join('/', file.Path)} uses {use.Value}");

    [Fact]
    public void Only_the_engine_list_names_an_engine() => Assert.Equal(
        ["Cores/EngineList.cs"],
        from file in Sources
        where file.Path[0] != "Engines"
            && Namespace().Matches(file.Text)
                .Any(use => use.Groups["layer"].Value == "Engines" && use.Groups["part"].Success)
        select string.Join('/', file.Path));

    [Fact]
    public void Only_the_toolchain_starts_processes() =>
        Assert.Equal(
            ["Toolchain"],
            Sources.Where(file => Processes().IsMatch(file.Text)).Select(file => file.Path[0]).Distinct());

    [GeneratedRegex(@"\bRuleFab\.(?<layer>\w+)(\.(?<part>\w+))?")]
    private static partial Regex Namespace();

    [GeneratedRegex(@"\bCliWrap\b|\bProcess\.Start\b|\bProcessStartInfo\b")]
    private static partial Regex Processes();
}
