namespace RuleFab.Stages.Control;

/// <summary>A 32-bit register. Its name is the same in the HDL, the C header and the register page.</summary>
internal sealed record Register(string Name, uint Address, bool IsWritten, string Meaning)
{
    public string HexAddress => $"{Address:x3}";
}

internal sealed record StatusFlag(string Name, int Bit, string Meaning)
{
    public uint Mask => 1u << Bit;
}

/// <summary>The control port of every reloadable core. Drivers rely on it: add to it, and change nothing.</summary>
internal static class RegisterMap
{
    public const int AddressBits = 12;
    public const int EpochBits = 16;

    /// <summary>"RFAB" in ASCII.</summary>
    public const uint IdentityValue = 0x52464142;

    public static Register Identity { get; } = new("IDENTITY", 0x000, false, "Always 0x52464142: a rulefab core");

    public static Register Fingerprint { get; } =
        new("FINGERPRINT", 0x004, false, "Names the hardware: its engine, settings and sizes");

    public static Register State { get; } = new("STATE", 0x008, false, "Names what the tables hold now");

    public static Register Status { get; } = new("STATUS", 0x010, false, "The flags below");

    public static Register Key { get; } =
        new("KEY", 0x040, true, "Unlocks the registers below, if it equals STATE and the core is not busy");

    public static Register LoadAddress { get; } = new("LOAD_ADDRESS", 0x044, true, "Where the next word goes");

    public static Register LoadData { get; } =
        new("LOAD_DATA", 0x048, true, "A word for a table that is out of use; the address then goes up by 1");

    public static Register NextState { get; } = new("NEXT_STATE", 0x04c, true, "STATE after the switch");

    public static Register NextEpoch { get; } = new("NEXT_EPOCH", 0x050, true, "EPOCH after the switch");

    public static Register Switch { get; } =
        new("SWITCH", 0x054, true, "Chooses the tables for the packets that start from now on, and locks");

    public static ImmutableArray<Register> All { get; } =
    [
        Identity,
        Fingerprint,
        State,
        new("EPOCH", 0x00c, false, "The epoch of the packets that start now"),
        Status,
        new("PACKETS_IN", 0x014, false, "Packets begun since reset, modulo 2^32"),
        new("PACKETS_OUT", 0x018, false, "Packets whose last result has been taken, likewise"),
        new("RESULTS_OUT", 0x01c, false, "Results taken, likewise"),
        Key,
        LoadAddress,
        LoadData,
        NextState,
        NextEpoch,
        Switch,
    ];

    public static StatusFlag Busy { get; } =
        new("BUSY", 0, "Packets from before the last switch are still in the core");

    public static ImmutableArray<StatusFlag> Flags { get; } =
    [
        Busy,
        new("UNLOCKED", 1, "Writes are obeyed"),
        new("REFUSED", 2, "The last write was ignored: a wrong key, a locked core, or not all four strobes"),
    ];
}
