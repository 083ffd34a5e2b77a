using System.Numerics;
using RuleFab.Patterns;

namespace RuleFab.Stages.RuleTables.Formats;

/// <summary>The bytes of a key. Each kind has filters of its own.</summary>
internal enum KeyKind
{
    Long = 8,
    Middle = 4,

    /// <summary>It also has its place, as two bytes occur too often.</summary>
    Short = 2,
}

/// <summary>A few bytes of a literal, in lower case, by which its rule is found.</summary>
/// <param name="Kind">How many.</param>
/// <param name="Salt">Where they are sought: a <see cref="Buffer"/>, or one of the kinds of raw bytes.</param>
/// <param name="Bytes">The last in the low bits.</param>
/// <param name="Place">Of a short key's last byte, up to <see cref="Beyond"/>.</param>
internal readonly record struct Key(KeyKind Kind, int Salt, ulong Bytes, int Place = 0)
{
    public const int OfDatagrams = 1, ToServer = 2, ToClient = 3;

    /// <summary>Of the <see cref="Turns"/>, those that are not multiplied.</summary>
    public const int SummedTurns = 8;

    /// <summary>Stands for all later places too.</summary>
    public const int Beyond = 31;

    public static ImmutableArray<KeyKind> Kinds { get; } = [KeyKind.Long, KeyKind.Middle, KeyKind.Short];

    /// <summary>The rotations whose sum is a filter's hash. The last four are multiplied in pairs.</summary>
    public static ImmutableArray<int> Turns { get; } = [0, 7, 17, 22, 31, 42, 45, 57, 3, 28, 12, 51];

    /// <summary>Those of <see cref="Mix"/>.</summary>
    public static ImmutableArray<int> MixTurns { get; } = [7, 19];

    /// <summary>Has a filter's three addresses and its fingerprint, in 16 bits each.</summary>
    public ulong Spread
    {
        get
        {
            var word = Kind == KeyKind.Short
                ? Bytes | ((ulong)Place << 16) | ((ulong)Salt << 24) | ((ulong)Place << 34) | (Bytes << 45)
                : Bytes ^ ((ulong)Salt << (Kind == KeyKind.Long ? 56 : 32));
            var (turns, sum) = (Turns, 0UL);
            for (var index = 0; index < turns.Length; index++)
            {
                var term = BitOperations.RotateLeft(word, turns[index]);
                sum ^= index < SummedTurns ? term : term & BitOperations.RotateLeft(word, turns[++index]);
            }

            return sum;
        }
    }

    /// <summary>What the firmware finds its entries by.</summary>
    public uint Hash => HashOf(
        Kind == KeyKind.Long ? (uint)(Bytes >> 32) : (uint)((Place << 16) | ((int)Kind << 8)), Salt, (uint)Bytes);

    /// <summary>The key of the bytes that end in a window. At place 0, the byte before does not count.</summary>
    public static Key In(ulong window, KeyKind kind, int salt, long place = Beyond) => kind switch
    {
        KeyKind.Long => new(kind, salt, window),
        KeyKind.Middle => new(kind, salt, (uint)window),
        _ => new(
            kind, salt, place == 0 ? (byte)window : (ushort)window, place is < 0 or > Beyond ? Beyond : (int)place),
    };

    /// <summary>The last eight bytes, in lower case.</summary>
    public static ulong WindowOf(ReadOnlySpan<byte> bytes)
    {
        var window = 0UL;
        foreach (var value in bytes[Math.Max(bytes.Length - sizeof(ulong), 0)..])
        {
            window = (window << 8) | AsciiCase.Fold(value);
        }

        return window;
    }

    public static uint HashOf(uint first, int second, uint third) => Mix(Mix(first ^ (uint)second) ^ third);

    /// <summary>One LUT for each bit, and no two words give the same.</summary>
    public static uint Mix(uint word) =>
        word ^ BitOperations.RotateLeft(word, MixTurns[0]) ^ BitOperations.RotateLeft(word, MixTurns[1]);
}
