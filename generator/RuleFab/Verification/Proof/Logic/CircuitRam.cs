using System.Text.Json;

namespace RuleFab.Verification.Proof.Logic;

/// <summary>Gives a word in the cycle of its address.</summary>
internal sealed record ReadPort(int[] Address, int[] Word);

/// <summary>Has an enable for each bit. Of two ports that write one bit, the later wins.</summary>
internal sealed record WritePort(int[] Address, int[] Word, int[] Enables);

/// <summary>A memory beside a circuit, with that circuit's literals at its ports.</summary>
/// <param name="First">Its lowest address.</param>
/// <param name="Words">One more than its highest address.</param>
/// <param name="Width">The bits of a word.</param>
/// <param name="Contents">Its first contents as Yosys writes them: 0, 1 or x, the last word's top bit first.</param>
/// <param name="Reads">The ports that read.</param>
/// <param name="Writes">Those that write.</param>
internal sealed record CircuitRam(
    int First, int Words, int Width, string Contents, List<ReadPort> Reads, List<WritePort> Writes)
{
    public long Bits => (long)Words * Width;

    public bool IsReadOnly => Writes.TrueForAll(port => port.Enables.All(enable => enable == Aig.False));

    public IEnumerable<int> Literals => Reads.SelectMany(port => port.Address.Concat(port.Word))
        .Concat(Writes.SelectMany(port => port.Address.Concat(port.Word).Concat(port.Enables)));

    /// <summary>From Yosys's JSON of its <c>$mem_v2</c> cells, whose ports have become those of the circuit.</summary>
    public static ImmutableArray<CircuitRam> Read(string path, Circuit circuit)
    {
        using var json = JsonDocument.Parse(File.ReadAllBytes(path));
        return
        [
            .. from unit in json.RootElement.GetProperty("modules").EnumerateObject()
               from cell in unit.Value.GetProperty("cells").EnumerateObject()
               select Of(cell.Value.GetProperty("parameters"), port => circuit.Signals[$"{cell.Name}.{port}"]),
        ];
    }

    /// <summary>As in Verilog, a write to any other address is lost, and a read of it gives any word.</summary>
    public bool Has(int address) => address >= First && address < Words;

    /// <summary>The same, as logic.</summary>
    public int Has(Aig gates, int[] address) =>
        gates.And(Aig.Not(gates.Below(address, First)), gates.Below(address, Words));

    /// <summary>A bit's first value, or null if that may be any.</summary>
    public int? Initial(int address, int bit) =>
        Has(address) && Contents.Length - 1 - ((long)(address - First) * Width) - bit is >= 0 and var at
            ? Contents[(int)at] switch { '0' => Aig.False, '1' => Aig.True, _ => null }
            : null;

    public CircuitRam Rewired(Func<int[], int[]> copy) => this with
    {
        Reads = [.. Reads.Select(port => new ReadPort(copy(port.Address), copy(port.Word)))],
        Writes = [.. Writes.Select(port => new WritePort(copy(port.Address), copy(port.Word), copy(port.Enables)))],
    };

    private static CircuitRam Of(JsonElement parameters, Func<string, int[]> signal)
    {
        string Text(string name) => parameters.GetProperty(name).GetString() ?? "";
        int Number(string name) => Convert.ToInt32(Text(name), 2);
        int[] Slice(string name, int port, int bits) => signal(name)[(port * bits)..((port + 1) * bits)];
        var (offset, width, addressBits) = (Number("OFFSET"), Number("WIDTH"), Number("ABITS"));
        var reads = Enumerable.Range(0, Number("RD_PORTS"))
            .Select(port => new ReadPort(Slice("RD_ADDR", port, addressBits), Slice("RD_DATA", port, width)));
        var writes = Enumerable.Range(0, Number("WR_PORTS")).Select(port => new WritePort(
            Slice("WR_ADDR", port, addressBits), Slice("WR_DATA", port, width), Slice("WR_EN", port, width)));
        return new(offset, offset + Number("SIZE"), width, Text("INIT"), [.. reads], [.. writes]);
    }
}
