using System.Runtime.InteropServices;
using RuleFab.Rtl;

namespace RuleFab.Engines;

/// <summary>A part of a word.</summary>
internal readonly record struct Field(uint Value, int Bits)
{
    public static Field Of(int value, int bits) => new((uint)value, bits);

    public static Field Of(bool flag) => new(flag ? 1u : 0, 1);

    /// <summary>The fields of a whole word, each cut into parts that fit.</summary>
    public static Field[] Of(Layout layout, Func<string, ulong> valueOf)
    {
        List<Field> parts = new(layout.Fields.Length + 1);
        foreach (var field in layout.Fields)
        {
            for (var low = 0; low < field.Bits.Bits; low += LoadRun.WordBits)
            {
                parts.Add(new((uint)(valueOf(field.Name) >> low), Math.Min(field.Bits.Bits - low, LoadRun.WordBits)));
            }
        }

        return [.. parts];
    }
}

/// <summary>One bank of a table. It is packed into limbs of 32 bits only when its words are needed.</summary>
/// <param name="role">Its name within its engine.</param>
/// <param name="note">For the reader of the HDL.</param>
/// <param name="width">Of a word.</param>
/// <param name="words">That the hardware has room for.</param>
/// <param name="rows">The words in use, each with its lowest field first.</param>
internal sealed class Table(string role, string note, int width, int words, IEnumerable<Field[]> rows)
{
    private const int LimbWidth = LoadRun.WordBits;

    public string Role => role;

    public string Note => note;

    public int Width => width;

    public int Words => words;

    /// <summary>That one engine makes at once.</summary>
    public int Lookups { get; init; } = 1;

    public int LimbBits { get; } = LoadRun.CountBits(width);

    public int AddressBits => Bits.For(words - 1);

    private List<uint> Limbs => field ??= Pack();

    private int Filled => Limbs.Count >> LimbBits;

    /// <summary>The RAM that holds it as one of some interleaved banks.</summary>
    public Memory InBank(string name, int bank, int banks) =>
        new(name, note, words * banks, width, (address, bytes) =>
        {
            if (address % banks == bank)
            {
                CopyWord(address / banks, bytes);
            }
        });

    /// <summary>Its words as they lie in external memory, low byte first, each with its top bit set.</summary>
    public void CopyTo(Span<byte> image, int wordBytes)
    {
        for (var word = 0; word < words; word++)
        {
            var bytes = image.Slice(word * wordBytes, wordBytes);
            CopyWord(word, bytes[..Bits.DivideUp(width, 8)]);
            bytes[^1] |= 0x80;
        }
    }

    /// <summary>The writes of the words in use, each from its highest limb.</summary>
    public LoadRun Load(uint firstAddress) => new(
        firstAddress,
        [.. Enumerable.Range(0, Limbs.Count).Select(index => Limbs[index ^ ((1 << LimbBits) - 1)])]);

    private void CopyWord(int word, Span<byte> bytes)
    {
        var limbs = word < Filled ? CollectionsMarshal.AsSpan(Limbs)[(word << LimbBits)..] : [];
        for (var index = 0; index < bytes.Length && !limbs.IsEmpty; index++)
        {
            bytes[index] = (byte)(limbs[index / sizeof(uint)] >> (8 * (index % sizeof(uint))));
        }
    }

    private List<uint> Pack()
    {
        List<uint> limbs = [];
        foreach (var row in rows)
        {
            var (end, pending, count) = (limbs.Count + (1 << LimbBits), 0UL, 0);
            foreach (var (value, bits) in row)
            {
                pending |= (ulong)value << count;
                count += bits;
                if (count >= LimbWidth)
                {
                    limbs.Add((uint)pending);
                    (pending, count) = (pending >> LimbWidth, count - LimbWidth);
                }
            }

            for (; limbs.Count < end; pending = 0)
            {
                limbs.Add((uint)pending);
            }
        }

        return limbs;
    }
}
