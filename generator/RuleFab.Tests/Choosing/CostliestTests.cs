using RuleFab.TestSupport;

namespace RuleFab.Tests.Choosing;

public class CostliestTests
{
    [Theory]
    [InlineData("dcam", "contents")]
    [InlineData("shift-or", "contents")]
    [InlineData("bit-split", "contents")]
    [InlineData("dcam", "rules")]
    public void The_long_word_that_shares_nothing_is_the_costliest(string arch, string match)
    {
        using var folder = new TempFolder();
        var list = folder.Write("words.txt", "abc\nabcd\nThe quick brown fox jumps\nxyz\n");

        var core = RuleBook.Load([list], new LoadOptions { Match = match }).Compile(new CoreOptions { Arch = arch });

        var rows = core.Files["report.html"].Split("id=\"costliest\"")[1].Split("<tr>");
        Assert.Contains("The quick brown fox", rows[2], StringComparison.Ordinal);
    }
}
