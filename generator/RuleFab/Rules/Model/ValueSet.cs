namespace RuleFab.Rules.Model;

/// <summary>Both ends are included.</summary>
internal readonly record struct ValueRange(UInt128 First, UInt128 Last);

/// <summary>Addresses, ports, or the values of a field. Sets with the same members are equal.</summary>
internal sealed record ValueSet
{
    private ValueSet(ImmutableArray<ValueRange> ranges) => Ranges = ranges;

    public static ValueSet Empty { get; } = new([]);

    /// <summary>They ascend, and neither overlap nor touch.</summary>
    public ImmutableArray<ValueRange> Ranges { get; }

    /// <summary>Every value of so many bits.</summary>
    public static ValueSet All(int bits) => Between(0, UInt128.MaxValue >> (128 - bits));

    public static ValueSet Between(UInt128 first, UInt128 last) => first <= last ? new([new(first, last)]) : Empty;

    public static ValueSet Of(IEnumerable<ValueRange> ranges)
    {
        List<ValueRange> merged = [];
        foreach (var range in ranges.OrderBy(range => range.First))
        {
            if (merged is [.., var last] && (range.First <= last.Last || range.First - last.Last == 1))
            {
                merged[^1] = last with { Last = UInt128.Max(last.Last, range.Last) };
            }
            else
            {
                merged.Add(range);
            }
        }

        return new([.. merged]);
    }

    public static ValueSet Only(params IEnumerable<uint> values) =>
        Of(values.Select(value => new ValueRange(value, value)));

    public bool Contains(UInt128 value)
    {
        var (low, high) = (0, Ranges.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Ranges[middle].Last < value ? (middle + 1, high) : (low, middle);
        }

        return low < Ranges.Length && Ranges[low].First <= value;
    }

    public ValueSet Except(ValueSet other) => Of([.. Complement().Ranges, .. other.Ranges]).Complement();

    public ValueSet Intersect(ValueSet other) => Except(other.Complement());

    public bool Equals(ValueSet? other) => other is not null && Ranges.AsSpan().SequenceEqual(other.Ranges.AsSpan());

    public override int GetHashCode() => Ranges.Aggregate(0, HashCode.Combine);

    public override string ToString() => string.Join(
        ',', Ranges.Select(range => range.First == range.Last ? $"{range.First}" : $"{range.First}-{range.Last}"));

    private ValueSet Complement()
    {
        List<ValueRange> gaps = [];
        UInt128? next = 0;
        foreach (var (first, last) in Ranges)
        {
            if (first > next)
            {
                gaps.Add(new ValueRange(next.Value, first - 1));
            }

            next = last == UInt128.MaxValue ? null : last + 1;
        }

        return new(next is { } rest ? [.. gaps, new ValueRange(rest, UInt128.MaxValue)] : [.. gaps]);
    }
}
