using System.Text.Json.Nodes;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Api;

public sealed class ResultDecoderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_record_has_the_bytes_that_the_manual_gives()
    {
        CoreOptions options =
            new() { Arch = "dcam", Frames = true, Records = true, Settings = { ["per_packet"] = "on" } };
        var decoder = Compile(options).CreateDecoder();

        var results = decoder.DecodeRecords(
            Convert.FromHexString("060504030201" + "0000" + "010000" + "02" + "78563412"
                + "000000000000" + "0000" + "000000" + "09" + "07000000"));

        var match = Assert.Single(results[0].Matches);
        Assert.Equal((0x010203040506, "\"monday\"", true), (match.End, $"{match.Pattern}", match.IsExact));
        Assert.Equal(
            [(0x12345678, false, true, false, 1), (7, true, false, true, 0)],
            results.Select(one => (one.Tag, one.IsLast, one.IsWrapped, one.IsUnparsed, one.Matches.Count)));
    }

    [Theory]
    [InlineData(true, "00", "16 bytes, and 1 is no multiple")]
    [InlineData(true, "00000000000000000200000000000000", "the code 2, which means nothing")]
    [InlineData(false, "00000000000000000000000000000000", "this core gives no records")]
    public void What_is_no_record_of_this_core_is_refused(bool hasRecords, string hex, string cause)
    {
        var decoder = Compile(new CoreOptions { Arch = "dcam", Records = hasRecords }).CreateDecoder();

        var error = Assert.Throws<BadInputException>(() => decoder.DecodeRecords(Convert.FromHexString(hex)));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_later_epoch_needs_its_update()
    {
        Compile(new CoreOptions { Arch = "bit-split" }).WriteTo(folder["core"]);
        var run = await CliRun.Of(
            "update", folder["core"], folder.Write("next.txt", "tuesday\n"), "-o", folder["next"], "--json");
        var (before, both) = (ResultDecoder.Open(folder["core"]), ResultDecoder.Open(folder["core"], folder["next"]));
        var epoch = (long)run.Json["epoch"]!;
        var manifest = JsonNode.Parse(await File.ReadAllTextAsync(folder["next/manifest.json"]));
        byte[] tdata = BitConverter.GetBytes(((long)manifest!["codes"]![0]!["code"]! << 16) + 8)[..both.ResultBytes];

        var result = both.Decode(tdata, tuser: epoch << 1, tid: 0, tlast: true);

        Assert.Equal((epoch, 9, "\"tuesday\""), (result.Epoch, result.Matches[0].End, $"{result.Matches[0].Pattern}"));
        Assert.Throws<BadInputException>(() => before.Decode(tdata, tuser: epoch << 1, tid: 0, tlast: true));
    }

    private GeneratedCore Compile(CoreOptions options) =>
        RuleBook.Load([folder.Write("list.txt", "monday\n")]).Compile(options);
}
