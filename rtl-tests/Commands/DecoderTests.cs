using System.Globalization;
using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Oracles;
using RuleFab.CoreFolders.Vectors;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Flows.Models;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using RuleFab.Traffic.Frames;

namespace RuleFab.RtlTests.Commands;

/// <summary>The C driver and the library decode what the simulated hardware gave, in both forms.</summary>
public sealed class DecoderTests : IDisposable
{
    private const string Rules = """
        alert udp any any -> any any (msg:"one"; content:"he"; sid:1;)
        drop udp any any -> any any (msg:"two */"; content:"SHE"; nocase; content:"she"; sid:2;)
        alert udp any any -> any any (msg:"three"; content:"he"; flowbits:isset,seen; sid:3;)
        """;

    private const string Literals = """
        4 exact "he" [1 one] [3 three]
        4 exact "she" [2 two */]
        4 exact "she" nocase [2 two */]
        """;

    private readonly TempFolder folder = new();

    /// <summary>The rules, the options, and what the packet "ushers, the" gives.</summary>
    private static Dictionary<string, (string Rules, string Options, string Expected)> Kinds => new()
    {
        ["literal"] = (Rules, "--arch shift-or --width 4", $"{Literals}\n11 exact \"he\" [1 one] [3 three]"),
        ["per-packet"] = (
            """alert udp any any -> any any (msg:"one"; content:"he"; sid:1;)""",
            "--arch dcam --width 2 --set results=per-packet",
            "4 exact \"he\" [1 one]"),
        ["regex"] = (
            """
            alert udp any any -> any any (msg:"one"; pcre:"/h[a-e]r/i"; sid:1;)
            alert udp any any -> any any (msg:"two"; pcre:"/u(\w+)her\1/"; sid:2;)
            """,
            "--arch nfa --width 4 --match regexes",
            "5 exact /h[a-e]r/i [1 one]\n6 unsure /u(\\w+)her\\1/ [2 two]"),
        ["candidate"] = (
            """alert udp any any -> any any (msg:"one"; content:"he"; content:"shers, t"; sid:1;)""",
            "--arch hashed --width 8 --set confirm=off --set filter_odds=1000",
            "4 exact \"he\" [1 one]\n9 unsure candidate\n11 exact \"he\" [1 one]"),
        ["rule"] = (
            Rules,
            "--arch dcam --width 4 --match rules",
            "0 exact alert [1 one]\n0 exact drop [2 two */]\n0 unsure alert [3 three]"),
    };

    public static TheoryData<string, bool> Forms
    {
        get
        {
            TheoryData<string, bool> forms = [];
            foreach (var kind in Kinds.Keys)
            {
                forms.Add(kind, false);
                forms.Add(kind, true);
            }

            return forms;
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public async Task Both_decoders_name_what_was_found(string kind, bool asRecords)
    {
        var (rules, options, found) = Kinds[kind];
        await SimulateAsync(rules, asRecords ? $"{options} --frames --per-packet --records" : options);
        string[] expected = [.. found.Split('\n'), "end of 1", asRecords ? "end of 2, unparsed" : "end of 2"];

        Assert.Equal(expected.Order(), (await DecodeInCAsync()).Order());
        Assert.Equal(expected.Order(), DecodeInCSharp(asRecords).SelectMany(Describe).Order());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Both_decoders_name_the_flow_and_the_reason_of_a_flag(bool asRecords)
    {
        await SimulateAsync(Rules, $"--arch dcam --width 8 --frames --set tunnels=off --records={asRecords}");
        var header = PacketHeader.Of(new Frame(LinkType.Ethernet, Headers.UdpFrame("")).Decode()!);
        var number = FlowShape.Ways * FlowDigest.Of(header).SetIn(CoreFolder.Open(folder["core"]).Core.Flows!);

        foreach (var lines in new[] { await DecodeInCAsync(), DecodeInCSharp(asRecords).SelectMany(Describe) })
        {
            Assert.Equal(
                [$"flow {number}, new", "flow flagged: header"],
                lines.Where(line => line.StartsWith("flow", StringComparison.Ordinal)));
        }
    }

    private static IEnumerable<string> Describe(CoreResult result) =>
    [
        .. result is { IsLast: true, Flow: { } flow }
            ? [$"flow {flow.Number}{(flow.IsNew ? ", new" : "")}{(flow.IsToClient ? ", back" : "")}"]
            : Array.Empty<string>(),
        .. result is { IsLast: true, UnparsedReason: { } why } ? [$"flow flagged: {why}"] : Array.Empty<string>(),
        .. from match in result.Matches
           let what = match.Pattern?.ToString() ?? match.Action ?? "candidate"
           let rules = string.Concat(match.Rules.Select(rule => $" [{rule.Sid} {rule.Name}]"))
           select $"{match.End} {(match.IsExact ? "exact" : "unsure")} {what}{rules}",
        .. result.IsLast ? [$"end of {result.Tag}{(result.IsUnparsed ? ", unparsed" : "")}"] : Array.Empty<string>(),
    ];

    private async Task SimulateAsync(string rules, string options)
    {
        var run = await CliRun.Of(
            ["generate", folder.Write("test.rules", rules), "-o", folder["core"], .. options.Split(' ')]);
        Assert.True(run.ExitCode == 0, run.Error);

        var core = CoreFolder.Open(folder["core"]);
        using (StreamWriter stimulus = new(folder["core/tb/stimulus.txt"]), truth = new(folder["core/tb/expected.txt"]))
        {
            var vectors = new TestVectors(Oracle.Open(core), stimulus, truth);
            var frame = new Frame(LinkType.Ethernet, Headers.UdpFrame("ushers, the"));
            var datagram = frame.Decode()!;
            vectors.Add(new Transfer(datagram.Payload) { Frame = frame, Header = PacketHeader.Of(datagram) });
            vectors.Add(new Transfer(default) { Frame = frame with { Bytes = frame.Bytes[..20] } });
        }

        var (exitCode, output) = await Programs.RunAsync(core.Root, "make", "SIM=icarus");
        Assert.True(exitCode == 0, output);
    }

    private async Task<string[]> DecodeInCAsync()
    {
        const string Flags =
            "-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror -Idriver -odecode driver/rulefab.c";
        var built = await Programs.RunAsync(
            folder["core"], "gcc", [.. Flags.Split(' '), Repository.File("rtl-tests/driver/decode.c")]);
        Assert.Equal((0, ""), built);

        var (exitCode, output) = await Programs.RunAsync(
            folder["core"], folder["core/decode"], "driver/codes.txt", "build/results.txt");
        Assert.Equal(0, exitCode);
        return output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    private IEnumerable<CoreResult> DecodeInCSharp(bool asRecords)
    {
        static long Number(string hex) => long.Parse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        static byte[] Bytes(string hex) => [.. Convert.FromHexString(hex).Reverse()];
        var decoder = ResultDecoder.Open(folder["core"]);
        var beats = File.ReadAllLines(folder["core/build/results.txt"]).Select(line => line.Split(' '));
        return asRecords
            ? decoder.DecodeRecords([.. beats.SelectMany(beat => Bytes(beat[3]))])
            : beats.Select(beat => decoder.Decode(Bytes(beat[3]), Number(beat[2]), Number(beat[0]), beat[1] == "1"));
    }
}
