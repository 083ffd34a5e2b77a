using RuleFab.Rtl;
using RuleFab.Stages.RuleTables.Formats;

namespace RuleFab.Stages.RuleTables.Models;

/// <summary>
/// What a processor's loads reach. Reading a byte that was never written is a fault of the firmware: in the hardware it
/// would hold what an earlier packet left.
/// </summary>
internal sealed class ProcessorMemory(TableShape shape)
{
    private readonly byte[] scratch = new byte[shape.ScratchBytes];
    private readonly bool[] isWritten = new bool[shape.ScratchBytes];
    private readonly Dictionary<int, int> flowWords = [];
    private byte[] header = [];
    private Job? job;

    /// <summary>Far enough from the text for a read past that to be a fault.</summary>
    public static int Header => MemoryMap.Text + (1 << 17);

    public void Begin(Job next)
    {
        (job, header) = (next, new byte[HeaderLayout.Bits / 8]);
        HeaderLayout.Word(next.Packet.Header).TryWriteBytes(header, out _, isUnsigned: true);
    }

    public byte Byte(int address) => address switch
    {
        >= 0 and < MemoryMap.Text when isWritten[address] => scratch[address],
        _ when address >= Header && address < Header + header.Length => header[address - Header],
        >= MemoryMap.Text when address - MemoryMap.Text < job!.Packet.Text.Bytes.Length =>
            job.Packet.Text.Bytes.Span[address - MemoryMap.Text],
        _ => throw new InvalidOperationException($"The firmware reads the byte at {address:x}, which is not set."),
    };

    public int Load(int address, int bytes) => address switch
    {
        _ when address % bytes != 0 => throw new InvalidOperationException($"The address {address:x} is not aligned."),
        >= MemoryMap.State => flowWords[address],
        >= MemoryMap.Marks => (int)job!.Marks[(address - MemoryMap.Marks) / sizeof(uint)],
        _ => Byte(address) | (bytes > 1 ? Byte(address + 1) << 8 : 0)
            | (bytes > 2 ? (Byte(address + 2) << 16) | (Byte(address + 3) << 24) : 0),
    };

    public void Store(int address, int value, int bytes)
    {
        if (address >= MemoryMap.State)
        {
            flowWords[address] = value;
            return;
        }

        for (var index = 0; index < bytes; index++)
        {
            (scratch[address + index], isWritten[address + index]) = ((byte)(value >> (8 * index)), true);
        }
    }
}
