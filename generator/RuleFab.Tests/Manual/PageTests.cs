using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using RuleFab.Cli;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Manual;

/// <summary>Holds the manual to the product. The rtl-tests run the README's and the tutorial's commands.</summary>
public partial class PageTests
{
    private static readonly (string Path, string Text)[] Pages =
    [
        .. from path in Directory.GetFiles(Repository.File("docs"), "*.md", SearchOption.AllDirectories)
               .Concat(Directory.GetFiles(Repository.Root, "*.md"))
               .Append(Repository.File("examples/ice40/README.md"))
           select (path, File.ReadAllText(path)),
    ];

    [Fact]
    public void Every_link_between_pages_leads_to_a_file_and_a_heading() => Assert.Empty(
        from page in Pages
        from link in Link().Matches(page.Text)
        let file = link.Groups[1].Value is [_, ..] name ? Path.Combine(page.Path, "..", name) : page.Path
        let heading = link.Groups[2].Value
        where !Path.Exists(Path.GetFullPath(file)) || (heading != "" && !Anchors(file).Contains(heading))
        select $"{Path.GetFileName(page.Path)}: {link.Value}");

    /// <summary>RULES takes any word, so a flag that is gone would pass for a file.</summary>
    [Fact]
    public void Every_command_that_is_shown_is_understood()
    {
        var shown = Pages.SelectMany(page => Command().Matches(page.Text)).Select(one => one.Groups[1].Value).ToList();

        Assert.NotEmpty(shown);
        Assert.All(shown, line =>
        {
            var parsed = CommandLine.NewRoot().Parse(line);
            Assert.Empty(parsed.Errors);
            Assert.DoesNotContain(parsed.Tokens, token => token is { Type: TokenType.Argument, Value: ['-', _, ..] });
        });
    }

    [Fact]
    public void Every_flag_is_described()
    {
        var flags = CommandLine.NewRoot().Subcommands.SelectMany(command => command.Options).Select(one => one.Name);

        Assert.DoesNotContain(flags, flag => !Pages.Any(page => Regex.IsMatch(page.Text, $@"{flag}(?![\w-])")));
    }

    [Fact]
    public void Every_example_in_csharp_is_compiled_in_this_folder_or_in_the_stage_that_it_shows()
    {
        var sources = Directory.GetFiles(Repository.File("generator/RuleFab.Tests/Manual"), "*.cs")
            .Append(Repository.File("generator/RuleFab/Stages/InputFifo/InputFifoStage.cs"));
        var compiled = Unindented(string.Concat(sources.Select(File.ReadAllText)));
        var examples = Pages.SelectMany(page => CSharp().Matches(page.Text)).Select(one => one.Groups[1]).ToList();

        Assert.NotEmpty(examples);
        Assert.All(examples, code => Assert.Contains(Unindented($"{code}"), compiled, StringComparison.Ordinal));
    }

    private static string Unindented(string text) => string.Join('\n', text.Split('\n').Select(line => line.Trim()));

    /// <summary>As GitHub makes them.</summary>
    private static IEnumerable<string> Anchors(string page) =>
        from line in File.ReadLines(Path.GetFullPath(page))
        where line.StartsWith('#')
        let words = line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-')
        select string.Concat(words.Where(one => char.IsLetterOrDigit(one) || one is '-' or '_'));

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)")]
    private static partial Regex Link();

    /// <summary>Three blanks start a remark.</summary>
    [GeneratedRegex(@"^(?: {4}|\$ )rulefab (.*?)(?: {3}.*)?$", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex("^```csharp\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CSharp();
}
