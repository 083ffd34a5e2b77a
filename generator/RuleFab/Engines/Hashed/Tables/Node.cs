using RuleFab.Rtl;

namespace RuleFab.Engines.Hashed.Tables;

/// <summary>How many of the next bytes tell a node's children apart. Every child has at least those.</summary>
/// <param name="Bytes">The fewest. 0 if there are no children.</param>
/// <param name="SpansRun">
/// Where they are all equal, the key goes on to the first byte that differs. So padding costs a step for eight bytes,
/// however many patterns branch off it.
/// </param>
internal readonly record struct Stride(int Bytes, bool SpansRun)
{
    /// <summary>No long pattern is only a run, unless of more bytes than a node has.</summary>
    public static Stride AtRoot(int shortBytes) => new(shortBytes + 1, SpansRun: true);

    /// <summary>The bytes in the key, given the next eight.</summary>
    public int In(ulong text)
    {
        var count = 1;
        while (SpansRun && count < Node.MostBytes && (byte)(text >> (8 * (count - 1))) == (byte)text)
        {
            count++;
        }

        return Math.Max(count, Bytes);
    }

    public ulong KeyOf(ulong text) => Node.Head(text, In(text));
}

/// <summary>One step of a checker: up to eight more bytes, going back from a candidate.</summary>
/// <param name="Parent">The number of the node before it.</param>
/// <param name="Text">Its bytes, the nearest lowest.</param>
/// <param name="Length">Their count.</param>
/// <param name="Id">Its number: the code of the pattern that is complete here, if one is. 0 in an empty word.</param>
/// <param name="Ends">A pattern is complete here.</param>
/// <param name="Stride">To its children.</param>
internal readonly record struct Node(int Parent, ulong Text, int Length, int Id, bool Ends, Stride Stride)
{
    public const int MostBytes = sizeof(ulong);

    /// <summary>Its word in the table, which running hardware relies on. A count of bytes is stored less 1.</summary>
    public static Layout LayoutOf(int idBits) => Layout.Empty
        .With("text", 8 * MostBytes)
        .With("length", 3)
        .With("stride", 3)
        .With("spans_run", 1)
        .With("goes_on", 1)
        .With("ends", 1)
        .With("parent", idBits)
        .With("id", idBits);

    public ulong ValueOf(string field) => field switch
    {
        "text" => Text,
        "length" => (ulong)Math.Max(Length - 1, 0),
        "stride" => (ulong)Math.Max(Stride.Bytes - 1, 0),
        "spans_run" => Stride.SpansRun ? 1UL : 0,
        "goes_on" => Stride.Bytes > 0 ? 1UL : 0,
        "ends" => Ends ? 1UL : 0,
        "parent" => (ulong)Parent,
        "id" => (ulong)Id,
        _ => throw new ArgumentOutOfRangeException(nameof(field)),
    };

    /// <summary>The first of some bytes, lowest first.</summary>
    public static ulong Head(ulong text, int count) => text & (ulong.MaxValue >> (8 * (MostBytes - count)));
}
