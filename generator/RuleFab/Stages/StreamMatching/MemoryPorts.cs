using RuleFab.Rtl.Structure;

namespace RuleFab.Stages.StreamMatching;

/// <summary>The AXI4 port through which a core reads its tables. Users' designs rely on the names.</summary>
internal static class MemoryPorts
{
    public static List<Port> Of(int wordBytes) =>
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
}
