using RuleFab.CoreFolders;
using RuleFab.Cores.Choosing;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Choosing;

public sealed class DeviceTests : IDisposable
{
    private const string Sound = "name: a, family: xc7, luts: 1, ffs: 1, block_rams: 1";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_manuals_file_adds_a_device_however_it_is_saved()
    {
        var yaml = File.ReadAllText(Repository.File("docs/choosing.md")).Split("```yaml\n")[1].Split("```")[0];
        var saved = System.Text.Encoding.Unicode.GetBytes($"\ufeff{yaml.ReplaceLineEndings("\r\n")}");

        var run = await CliRun.Of("devices", "--device-file", folder.Write("mine.yaml", saved), "--json");

        var mine = run.Json["devices"]![0]!;
        Assert.Equal(("my-board", 40000, 156.25), ($"{mine["name"]}", (int)mine["luts"]!, (double)mine["clock_mhz"]!));
    }

    [Fact]
    public async Task A_users_device_replaces_the_one_of_its_name()
    {
        var path = folder.Write(
            "mine.yaml", "devices:\n- name: XC7A35T\n  family: xc7\n  luts: 10,400\n  ffs: 1\n  block_rams: 0");

        var run = await CliRun.Of("devices", "--device-file", path);

        var line = Assert.Single(run.Lines, line => line.Contains("xc7a35t", StringComparison.OrdinalIgnoreCase));
        Assert.Contains(" 10,400 ", line, StringComparison.Ordinal);
    }

    [Fact]
    public void The_yardstick_is_a_device_of_the_table() => Assert.Equal(
        DeviceTable.Load(null).Find(new(Ranking.Yardstick.Name)) with { Series = null, Part = null },
        Ranking.Yardstick);

    [Theory]
    [InlineData("name: a, family: xc7, luts: 1, ffs: 1", "2:3: error: this device has no 'block_rams'")]
    [InlineData("name: a, family: xc8, luts: 1, ffs: 1, block_rams: 1", "2:22: error: 'xc8' is not a family")]
    [InlineData("name: a, family: xc7, luts: 0, ffs: 1, block_rams: 1", "2:33: error: '0' is not a count")]
    [InlineData($"{Sound}, brams: 2", "'brams' is not a key")]
    [InlineData($"{Sound}, part: '$x'", "'$x' is not a name")]
    [InlineData($"{Sound} }}\n- {{ {Sound}", "3:11: error: 'a' is given twice")]
    public async Task A_wrong_entry_is_refused_by_line(string entry, string message)
    {
        var path = folder.Write("mine.yaml", $"devices:\n- {{ {entry} }}\n");

        var run = await CliRun.Of("devices", "--device-file", path);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_wrong_file_is_refused_though_no_device_is_named()
    {
        var path = folder.Write("mine.yaml", "devices:\n- { name: a }\n");

        var run = await CliRun.Of("explore", Repository.File("rules/example.rules"), "--device-file", path);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("mine.yaml:2:3: error: this device has no ", run.Error, StringComparison.Ordinal);
    }

    /// <summary>The ordering codes of AMD's boards, and the parts that their board files give Vivado.</summary>
    [Theory]
    [InlineData("XC7A100T-1CSG324C", "xc7a100tcsg324-1")]
    [InlineData("XC7A35T-L1CSG324I", "xc7a35ticsg324-1L")]
    [InlineData("XC7K325T-2FFG900C", "xc7k325tffg900-2")]
    [InlineData("XC7Z020-1CLG400C", "xc7z020clg400-1")]
    [InlineData("XCKU5P-2FFVB676E", "xcku5p-ffvb676-2-e")]
    [InlineData("XCVU9P-L2FLGA2104E", "xcvu9p-flga2104-2L-e")]
    [InlineData("xcvu9p-flga2104-2L-e", "xcvu9p-flga2104-2L-e")]
    [InlineData("XC7A35TICSG324-1L", "xc7a35ticsg324-1L")]
    [InlineData("ep4ce22f17c6", "EP4CE22F17C6")]
    public void A_part_gets_the_name_that_its_tool_knows(string written, string part) =>
        Assert.Equal(part, DeviceTable.Load(null).Find(new(written)).Part);

    [Theory]
    [InlineData("xc7a100t-1")]
    [InlineData("xc7a100tcsg324")]
    [InlineData("XC7A100T-1CSG324CES")]
    [InlineData("xcku5p-ffvb676-2")]
    public void A_part_that_vivado_would_not_find_is_refused(string written) => Assert.Equal(
        "unknown-part",
        Assert.Throws<BadInputException>(() => DeviceTable.Load(null).Find(new(written))).Errors[0].Kind);

    /// <summary>16,384 words of one bit. An M20K is up to 16K deep in Arria 10, and 2K in Stratix 10.</summary>
    [Theory]
    [InlineData("10ax115", 1)]
    [InlineData("1sx280", 8)]
    public void A_deep_memory_takes_the_blocks_of_its_device(string device, int blocks)
    {
        var part = new CostPart("", default, new RamShape(16384, 1, RamPorts.TwoReads));

        Assert.Equal(blocks, DeviceTable.Load(null).Find(new(device)).Fabric.Of(part).BlockRams);
    }

    /// <summary>An UltraRAM is 4,096 words of 72 bits. The xczu9eg has none.</summary>
    [Theory]
    [InlineData("xcu50", 8192, 100, false, 4)]
    [InlineData("xcu50", 4096, 36, false, 1)]
    [InlineData("xcu50", 4096, 35, false, 0)]
    [InlineData("xcu50", 2048, 72, false, 0)]
    [InlineData("xcu50", 8192, 100, true, 0)]
    [InlineData("xczu9eg", 8192, 100, false, 0)]
    public void A_large_memory_with_no_contents_takes_ultra_ram(
        string device, int words, int width, bool isPreloaded, int blocks)
    {
        var ram = new RamShape(words, width, RamPorts.OneRead) { IsPreloaded = isPreloaded };

        var area = DeviceTable.Load(null).Find(new(device)).Fabric.Of(new CostPart("", default, ram));

        Assert.Equal((blocks, blocks == 0), (area.UltraRams, area.BlockRams > 0));
    }

    /// <summary>1 MiB is 131,072 beats of 8 bytes and their flags: at least 32 UltraRAMs, or 455 RAMB18.</summary>
    [Theory]
    [InlineData(0, false)]
    [InlineData(31, false)]
    [InlineData(64, true)]
    public async Task A_core_fits_only_if_both_kinds_of_ram_hold_it(int ultraRams, bool fits)
    {
        var run = await CliRun.Of(
        [
            "explore", .. OnOwnDevice(blockRams: 100, ultraRams), "--width", "8", "--input-fifo", "--per-packet",
            "--set", "input_buffer=1048576", "--json",
        ]);

        Assert.Equal(fits, (bool)run.Json["candidates"]![0]!["fits"]!);
    }

    [Fact]
    public async Task Ultra_ram_gives_more_flows_by_default_and_is_stored_with_the_device()
    {
        async Task<int> FlowsAsync(int ultraRams)
        {
            var core = folder[$"core{ultraRams}"];
            await CliRun.Of(
            [
                "generate", .. OnOwnDevice(blockRams: 1100, ultraRams), "--width", "32", "--set", "replicas=4",
                "--frames", "-o", core,
            ]);
            var stored = CoreFolder.Open(core).Core;
            Assert.Equal(ultraRams, stored.Target!.Device!.UltraRams);
            return stored.Flows!.Entries;
        }

        Assert.True(await FlowsAsync(ultraRams: 200) > await FlowsAsync(ultraRams: 0));
    }

    [Fact]
    public void Ultra_ram_is_refused_in_a_family_that_has_none()
    {
        var file = folder.Write("mine.yaml", $"devices:\n  - {{ {Sound}, ultra_rams: 4 }}");

        var error = Assert.Throws<BadInputException>(() => DeviceTable.Load(file)).Errors.Single();

        Assert.Equal(("the family xc7 has no UltraRAM", 2), (error.Cause, error.Location?.Line));
    }

    /// <summary>1,024 words of 16 bits, in blocks of 4, 18 and 10 kbit. An iCE40 block has one read port.</summary>
    [Theory]
    [InlineData("ice40", 4, 8)]
    [InlineData("ecp5", 1, 1)]
    [InlineData("xc7", 1, 1)]
    [InlineData("cyclonev", 2, 2)]
    public void A_memory_takes_the_blocks_that_its_ports_need(string family, int oneRead, int twoReads)
    {
        long Blocks(RamPorts ports) =>
            Fabric.Named(family).Of(new CostPart("", default, new RamShape(1024, 16, ports))).BlockRams;

        Assert.Equal((oneRead, twoReads), (Blocks(RamPorts.OneRead), Blocks(RamPorts.TwoReads)));
    }

    private string[] OnOwnDevice(int blockRams, int ultraRams)
    {
        var sizes = $"luts: 900000, ffs: 900000, block_rams: {blockRams}, ultra_rams: {ultraRams}";
        var file = folder.Write("mine.yaml", $"devices:\n  - {{ name: mine, family: xcup, {sizes} }}");
        return [folder.Write("a.txt", "abc\n"), "--arch", "dcam", "--device", "mine", "--device-file", file];
    }
}
