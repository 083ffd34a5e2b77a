using System.Runtime.InteropServices;

namespace RuleFab.Automata.Dfas;

/// <summary>Numbers lists of integers from 0, so that equal lists are one number.</summary>
internal sealed class RowNumbers
{
    private readonly Dictionary<int[], int> numbers = new(EqualityComparer<int[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b), Hash));

    private readonly List<int[]> rows = [];

    public int Count => rows.Count;

    public int[] this[int number] => rows[number];

    public int Of(int[] row)
    {
        if (numbers.TryAdd(row, rows.Count))
        {
            rows.Add(row);
            return rows.Count - 1;
        }

        return numbers[row];
    }

    private static int Hash(int[] row)
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(row.AsSpan()));
        return hash.ToHashCode();
    }
}
