using RuleFab.Rtl.Structure;

namespace RuleFab.Stages.Control;

/// <summary>The ports of an AXI4-Lite target. Users' designs rely on their names.</summary>
internal static class LitePorts
{
    public static List<Port> Of(string bus, int addressBits) =>
    [
        new(bus, "awaddr", true, addressBits, "AXI4-Lite: the address of a write; see registers.md"),
        new(bus, "awvalid", true, null, "It is offered"),
        new(bus, "awready", false, null, "It is taken"),
        new(bus, "wdata", true, 32, "The data of a write"),
        new(bus, "wstrb", true, 4, "All ones, or the write is refused"),
        new(bus, "wvalid", true, null, "It is offered"),
        new(bus, "wready", false, null, "It is taken"),
        new(bus, "bresp", false, 2, "The answer to a write: SLVERR if it lacked a strobe"),
        new(bus, "bvalid", false, null, "It is offered"),
        new(bus, "bready", true, null, "It is taken"),
        new(bus, "araddr", true, addressBits, "The address of a read; its low two bits are ignored"),
        new(bus, "arvalid", true, null, "It is offered"),
        new(bus, "arready", false, null, "It is taken"),
        new(bus, "rdata", false, 32, "The data of a read"),
        new(bus, "rresp", false, 2, "Always OKAY"),
        new(bus, "rvalid", false, null, "It is offered"),
        new(bus, "rready", true, null, "It is taken"),
    ];
}
