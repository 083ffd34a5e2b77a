using RuleFab.Rtl;

namespace RuleFab.Cores;

/// <summary>The ports of the core contract. Users' designs rely on their names.</summary>
internal static class CorePorts
{
    public const string ControlBus = "s_axil";

    public static List<Port> Streams(int width, ResultLayout layout) =>
    [
        new("s_axis", "tdata", true, 8 * width, "The bytes of a beat, the first in the low lane"),
        new("s_axis", "tkeep", true, width, "Lanes that hold a byte: all, but in a last beat the low ones or none"),
        new("s_axis", "tid", true, layout.TidBits, TagMeaning(layout)),
        new("s_axis", "tlast", true, null, "The packet's last beat"),
        new("s_axis", "tvalid", true, null, "A beat is offered"),
        new("s_axis", "tready", false, null, "It is taken; from a register"),
        new("m_axis", "tdata", false, layout.TdataBits, "An offset and slots, as below"),
        new("m_axis", "tuser", false, layout.TuserBits, UserMeaning(layout)),
        new("m_axis", "tid", false, layout.TidBits, "The packet's tag"),
        new("m_axis", "tlast", false, null, "The packet's last result; every packet has one"),
        new("m_axis", "tvalid", false, null, "A result is offered"),
        new("m_axis", "tready", true, null, "It is taken"),
    ];

    public static List<Port> Control() =>
    [
        new(ControlBus, "awaddr", true, RegisterMap.AddressBits, "AXI4-Lite: the address of a write; see registers.md"),
        new(ControlBus, "awvalid", true, null, "It is offered"),
        new(ControlBus, "awready", false, null, "It is taken"),
        new(ControlBus, "wdata", true, 32, "The data of a write"),
        new(ControlBus, "wstrb", true, 4, "All ones, or the write is refused"),
        new(ControlBus, "wvalid", true, null, "It is offered"),
        new(ControlBus, "wready", false, null, "It is taken"),
        new(ControlBus, "bresp", false, 2, "The answer to a write: SLVERR if it lacked a strobe"),
        new(ControlBus, "bvalid", false, null, "It is offered"),
        new(ControlBus, "bready", true, null, "It is taken"),
        new(ControlBus, "araddr", true, RegisterMap.AddressBits, "The address of a read; its low two bits are ignored"),
        new(ControlBus, "arvalid", true, null, "It is offered"),
        new(ControlBus, "arready", false, null, "It is taken"),
        new(ControlBus, "rdata", false, 32, "The data of a read"),
        new(ControlBus, "rresp", false, 2, "Always OKAY"),
        new(ControlBus, "rvalid", false, null, "It is offered"),
        new(ControlBus, "rready", true, null, "It is taken"),
    ];

    public static List<Port> Memory(int wordBytes) =>
    [
        new("memory", "base", true, 32, "The address of the tables in external memory; a multiple of a word's bytes"),
        new("memory", "error", false, null, "A read has failed since the last reset"),
        new("m_axi", "arid", false, 2, "AXI4, reset with the core: who reads"),
        new("m_axi", "araddr", false, 32, "The address of a read"),
        new("m_axi", "arlen", false, 8, "Always one word"),
        new("m_axi", "arsize", false, 3, "Always the whole width"),
        new("m_axi", "arburst", false, 2, "Always INCR"),
        new("m_axi", "arprot", false, 3, "Always 0: unprivileged, secure, data"),
        new("m_axi", "arvalid", false, null, "It is offered"),
        new("m_axi", "arready", true, null, "It is taken"),
        new("m_axi", "rid", true, 2, "Whose answer this is"),
        new("m_axi", "rdata", true, 8 * wordBytes, "The word"),
        new("m_axi", "rresp", true, 2, "Anything but OKAY fails the packet"),
        new("m_axi", "rlast", true, null, "High, as a read is one word"),
        new("m_axi", "rvalid", true, null, "It is offered"),
        new("m_axi", "rready", false, null, "Always high"),
    ];

    private static string TagMeaning(ResultLayout layout) =>
        "A tag, which comes back with the packet's results"
        + (layout.Flow is { } flow ? $". Bits {flow.Msb}:0 name its flow, and bit {flow.Bits} clears that first" : "");

    private static string UserMeaning(ResultLayout layout) => layout.Confirm is not null
        ? "Bit 0 is low. Bit 1: the host must confirm the rule. Bit 2: its action is to drop. Bit 3: it is to pass"
        : OffsetMeaning(layout);

    private static string OffsetMeaning(ResultLayout layout) =>
        "Bit 0: the offset has wrapped, as the packet is too long for it"
        + (layout.Failed is { } failed ? $". Bit {failed.Lsb}: a read failed, so matches may be missing" : "")
        + (layout.Epoch is { } epoch ? $". Bits {epoch.Msb}:{epoch.Lsb}: the epoch of the rules" : "");
}
