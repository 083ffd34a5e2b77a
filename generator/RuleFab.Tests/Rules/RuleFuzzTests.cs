using System.Text;
using RuleFab.Diagnostics;
using RuleFab.Rules.Files;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Projects;
using RuleFab.Rules.Snort.Variables;
using RuleFab.Tests.Rules.Snort;
using RuleFab.Tests.Support;
using static RuleFab.Tests.Rules.Archives;
using static RuleFab.Tests.Support.Gzipping;

namespace RuleFab.Tests.Rules;

/// <summary>Any input gives a result or a diagnostic, never a crash or a hang.</summary>
public sealed class RuleFuzzTests
{
    private const string Snort2 = """
        ipvar NET [10.0.0.0/8,!10.1.0.0/255.255.0.0,::1/64,1.1.1.1-1.1.1.9]
        portvar WEB [80,$(MORE:-1),1024:]
        include $(PATH_TO:-rules)/absent.rules
        ruletype loud { type alert }
        # alert ip any any -> any any (content:"off"; sid:3;)
        alert tcp $NET any <> any $WEB (msg:"a \"b\" “c”"; content:!"x|0d 0a|\;"; nocase; http_uri; \
            uricontent:"abcdef"; fast_pattern:1,3; pcre:"/a["']\;/Ri"; sid:1; rev:2;)
        """;

    private const string Snort3 = """
        #begin
        #end
        alert http
        (
            /* note */ http_header:field host; # why
            content:"a\x41\n|1 2|", nocase, width 16, fast_pattern, fast_pattern_length 2;
            file.data; to_md5; content:"b",distance -1; gid:1; sid:2
        )
        """;

    private const string List = "# words\nplain text\n\"quoted|00 ff|\\\"\" nocase # note\n";

    private const string Project = "rules: [.]\nsids: [1-2]\nmatch: contents\nset:\n  a: \"1\"\noutput: >\n  x\n";

    private static readonly RuleOptions Lenient =
        new() { SkipInvalid = true, IncludeCommented = true, Match = MatchMode.FastPatterns };

    [Fact]
    public void The_snort_reader_survives_mutation() =>
        Assert.True(Mutator.Fuzz(Samples(Snort2, Snort3), bytes => Load.Bytes(bytes, Lenient), 5000) > 0);

    [Fact]
    public void The_list_reader_survives_mutation() =>
        Assert.True(Mutator.Fuzz(Samples(List), bytes => Load.Bytes(bytes, Lenient with { Dialect = "list" })) > 0);

    [Fact]
    public void The_table_reader_survives_mutation() => Assert.True(0 < Mutator.Fuzz(
        Samples("# a,b\nTitle,\ntype,ioc\ndomain,a[.]example\nurl,\"http://b.example/1,2\"\n", "ioc;n\na.b;1"),
        bytes => Load.Bytes(bytes, Lenient with { Dialect = "list", Column = bytes.Length % 2 == 0 ? "ioc" : "2" })));

    [Fact]
    public void The_project_file_reader_survives_mutation() => Assert.True(0 < Mutator.Fuzz(
        Samples(ProjectFileTests.Patterns, Project),
        bytes => ProjectFile.Parse(TextFile.Decode("project.yaml", bytes))));

    [Fact]
    public void The_variable_readers_survive_mutation() => Assert.True(0 < Mutator.Fuzz(
        Samples(VariableTests.Conf, VariableTests.Yaml, VariableTests.Lua),
        ReadVariables));

    [Fact]
    public void The_archive_readers_survive_mutation()
    {
        (string, byte[])[] files = [File("a/b.rules", Snort3), ("c.txt", Encoding.Unicode.GetBytes(List))];
        byte[][] samples = [Tar(files), Gzip(Tar(files)), Zip(files), Gzip(files[0].Item2)];

        Assert.True(Mutator.Fuzz(samples, bytes => Load.Bytes(bytes, Lenient)) > 0);
    }

    private static void ReadVariables(byte[] bytes)
    {
        var (budget, diagnostics) = (new ReadBudget(), new DiagnosticBag());
        var includes = new IncludeStack(new InputFiles(budget, diagnostics, _ => false), budget, diagnostics);
        var file = new InputFile(TextFile.Decode("vars", bytes), Collection: null, InArchive: true);
        SiteConfiguration.OfVariables(file, includes, diagnostics);
    }

    private static byte[][] Samples(params string[] texts) => Array.ConvertAll(texts, Encoding.UTF8.GetBytes);
}
