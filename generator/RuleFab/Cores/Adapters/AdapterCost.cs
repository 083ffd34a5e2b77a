using RuleFab.Rtl;
using RuleFab.Rtl.Costs;

namespace RuleFab.Cores.Adapters;

/// <summary>The area of each adapter, by formulas that are fitted to Yosys.</summary>
internal sealed class AdapterCost(Instance unit, Fabric fabric)
{
    private const int Counter = 33;

    private bool HasWideLuts => fabric.LutInputs > 4;

    private int Beat => this["USER_BITS"] + this["TAG_BITS"] + 1 + (9 * this["LANES"]);

    private int this[string parameter] => unit.Parameters.Find(one => one.Key == parameter).Value;

    /// <summary>None if the unit is no adapter.</summary>
    public CostPart[] Parts() => unit.Unit switch
    {
        "frame_parser" => [Parser()],
        "input_fifo" => [InputFifo()],
        "inline" => [Inline()],
        "verdict" => [Verdict()],
        "records" => [Records()],
        _ => [],
    };

    private CostPart Parser()
    {
        var (lanes, steps) = (this["LANES"], this["EXTENSIONS"]);

        // Of the 512 bits for a rule stage, rules seldom read more than addresses, ports and flags.
        var fields = unit.Links.Exists(link => link.Port == "out_user") ? 330 : 0;
        var starts = Bits.DivideUp(lanes, lanes % 4 == 0 ? 4 : 2 - (lanes % 2));
        var shifts = starts == 1 ? 0 : Bits.DivideUp(Bits.For(starts - 1), HasWideLuts ? 2 : 1);
        var shifters = shifts * ((8 * lanes) + 110 + (20 * steps) + Math.Min(fields, 8 * lanes));
        var decoders = HasWideLuts ? 300 + (70 * steps) : 380 + (90 * steps);
        var buffered = Beat + fields;
        var logic = new AreaEstimate(
            decoders + shifters + (12 * Math.Max(lanes - 8, 0)) + (fields / 2) + buffered,
            420 + (44 * lanes) + (steps * (100 + lanes)) + (2 * fields) + (2 * buffered));

        // The bits of all delay lines, most of which are 4 cycles long.
        var delayed = (7 * lanes * (3 + steps)) + 80 + (15 * steps);
        return new("Frame parser", logic + (fabric.HasShiftRegisters ? new(delayed, 0) : new(0, delayed * 9 / 2)));
    }

    private CostPart InputFifo()
    {
        var address = this["ADDRESS_BITS"];
        return new(
            "Input FIFO",
            new AreaEstimate(HasWideLuts ? 4 * address : Counter + (6 * address), Counter + (3 * address) + 5),
            new RamShape(1 << address, Beat, RamPorts.OneRead));
    }

    /// <summary>Two skid buffers, three FIFOs and two counters.</summary>
    private CostPart Inline()
    {
        var (beats, frames) = (this["ADDRESS_BITS"], this["FRAME_BITS"]);
        var addresses = 3 * (beats + (2 * frames));
        var counters = 2 * Counter;
        return new(
            "Inline wrapper",
            new AreaEstimate((2 * Beat) + addresses + 30 + (HasWideLuts ? 0 : counters), (4 * Beat) + addresses + 100),
            new RamShape(1 << beats, Beat - this["USER_BITS"], RamPorts.OneRead),
            new RamShape(1 << frames, 1, RamPorts.OneRead),
            new RamShape(2 << frames, 2, RamPorts.OneRead));
    }

    private CostPart Verdict() => new(
        "Inline wrapper",
        new AreaEstimate(8 + (this["SLOTS"] * this["CODE_BITS"] / (fabric.LutInputs - 1)), this["SLOTS"] + 14));

    /// <summary>Two registers of codes, a multiplexer over the slots, and a skid buffer.</summary>
    private CostPart Records()
    {
        var (slots, codes) = (this["SLOTS"], this["SLOTS"] * this["CODE_BITS"]);
        var record = this["END_BITS"] + this["CODE_BITS"] + this["TAG_BITS"] + this["USER_BITS"];
        var luts = (codes * 5 / fabric.LutInputs) + (8 * slots) + (2 * record);
        return new(
            "Record adapter",
            new AreaEstimate(luts, (2 * codes) + (3 * slots) + (6 * record)));
    }
}
