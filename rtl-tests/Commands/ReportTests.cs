using System.Net;
using System.Text.RegularExpressions;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Commands;

/// <summary>Opens the pages in headless Chromium, and reads the document after their script has run.</summary>
public sealed partial class ReportTests : IDisposable
{
    private const string Markup = "</script><img src=x onerror=alert(1)><!-- &amp é";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Text_from_rules_stays_text_and_a_rule_with_no_code_is_listed()
    {
        var rules = folder.Write("odd.rules", $"""
            alert tcp any any -> any any (msg:"{Markup}"; content:"<script>"; sid:1;)
            alert tcp any any -> any any (msg:"tail"; content:"pt>"; sid:2;)
            alert tcp any any -> any any (msg:"<b>no content</b>"; flags:S; sid:3;)
            """);
        await CliRun.Of("generate", rules, "-o", folder["core"]);

        var page = await OpenAsync("core/report.html");

        Assert.Equal(
            [
                ["1", "\"pt>\"", "2", "tail", ""],
                ["2", "\"<script>\"", "1", Markup, "and all of code 1"],
                ["", "unsupported", "3", "<b>no content</b>", "it has no literal"],
            ],
            Rows(page));
        Assert.DoesNotContain("<img", page, StringComparison.Ordinal);
        Assert.Equal(2, Regex.Count(page, "<script"));
        Assert.DoesNotMatch("<[^>]* (src|href)=\"[^#]", page);
    }

    [Fact]
    public async Task Of_30000_rules_one_page_is_shown_and_any_one_is_found()
    {
        var rules = Enumerable.Range(1, 30_000)
            .Select(n => $"alert ip any any -> any any (msg:\"Rule {n}\"; content:\"w{n % 300}x\"; sid:{n};)\n");
        await CliRun.Of("generate", folder.Write("many.rules", string.Concat(rules)), "-o", folder["core"]);

        var (all, found) = (await OpenAsync("core/report.html"), await OpenAsync("core/report.html", "RULE+sid:29999"));

        Assert.Equal(100, Rows(all).Count);
        Assert.Contains(">30,000 of 30,000 rows<", all, StringComparison.Ordinal);
        Assert.Equal(["\"w299x\"", "29999", "Rule 29999", ""], Assert.Single(Rows(found))[1..]);
    }

    [Fact]
    public async Task The_plot_has_a_point_for_each_core_and_a_wider_one_lies_further_right_and_higher()
    {
        await CliRun.Of("explore", ExampleCore.Rules, "--arch", "dcam", "--report", folder["explore.html"]);

        var page = await OpenAsync("explore.html");

        var points = Point().Matches(page).Select(one => (X: Number(one, "x"), Y: Number(one, "y"))).ToList();
        Assert.Equal(4, points.Count);
        Assert.All(points.Zip(points[1..]), pair =>
            Assert.True(pair.Second.X > pair.First.X && pair.Second.Y < pair.First.Y));
    }

    private static int Number(Match match, string group) => int.Parse(match.Groups[group].Value, null);

    private static List<string[]> Rows(string page) =>
    [
        .. from row in page.Split("<tbody id=\"rows\">")[1].Split("</tbody>")[0].Split("</tr>")[..^1]
           select Cell().Matches(row).Select(cell => WebUtility.HtmlDecode(cell.Groups[1].Value)).ToArray(),
    ];

    [GeneratedRegex("<td[^>]*>([^<]*)</td>")]
    private static partial Regex Cell();

    [GeneratedRegex("""cx="(?<x>\d+)" cy="(?<y>\d+)" r="[\d.]+"><title>dcam""")]
    private static partial Regex Point();

    /// <summary>The browser resolves no host, so a page that needed the network would show it.</summary>
    private async Task<string> OpenAsync(string path, string find = "")
    {
        var (exitCode, output) = await Programs.RunAsync(
            folder.Root,
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            $"--user-data-dir={folder["profile"]}",
            "--dump-dom",
            $"{new Uri(folder[path]).AbsoluteUri}#find={find}");
        Assert.True(exitCode == 0, output);
        return output.Split("</html>")[0];
    }
}
