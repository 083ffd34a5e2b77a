namespace RuleFab.Rtl;

/// <summary>A table with fixed contents. They are made when first read, as an estimate needs only its size.</summary>
internal sealed class Memory
{
    private readonly int wordBytes;
    private readonly Lazy<byte[]> words;

    /// <param name="name">An HDL identifier, unique within a core.</param>
    /// <param name="note">What the table holds, for the reader of the HDL.</param>
    /// <param name="depth">Its words.</param>
    /// <param name="width">The width of a word.</param>
    /// <param name="fill">Is given an address and that word's bytes, the lowest first and all zero.</param>
    public Memory(string name, string note, int depth, int width, Action<int, Span<byte>> fill)
    {
        (Name, Note, Depth, Width, wordBytes) = (name, note, depth, width, Bits.DivideUp(width, 8));
        words = new(() =>
        {
            var bytes = new byte[checked(depth * wordBytes)];
            for (var address = 0; address < depth; address++)
            {
                fill(address, bytes.AsSpan(address * wordBytes, wordBytes));
            }

            return bytes;
        });
    }

    public string Name { get; }

    public string Note { get; }

    public int Depth { get; }

    public int Width { get; }

    public int AddressBits => Bits.For(Depth - 1);

    public long Size => (long)Depth * Width;

    public ReadOnlySpan<byte> this[int address] => words.Value.AsSpan(address * wordBytes, wordBytes);

    public bool this[int address, int column] => Bits.IsSet(this[address][column / 8], column % 8);

    public static Memory OfBits(string name, string note, int depth, int width, Func<int, int, bool> bitAt) =>
        new(name, note, depth, width, (address, word) =>
        {
            for (var column = 0; column < width; column++)
            {
                word[column / 8] |= (byte)(bitAt(address, column) ? 1 << (column % 8) : 0);
            }
        });

    /// <summary>Each number must fit the width.</summary>
    public static Memory OfNumbers(string name, string note, int depth, int width, Func<int, int> numberAt) =>
        new(name, note, depth, width, (address, word) =>
        {
            var number = numberAt(address);
            for (var index = 0; index < word.Length; index++)
            {
                word[index] = (byte)(number >> (8 * index));
            }
        });
}
