using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;

namespace RuleFab.Traffic.Stimuli;

/// <summary>A header under construction. A field is random until a test sets it, mostly at an end of a range.</summary>
internal sealed class GeneratedHeader(SplitMix random)
{
    private readonly Dictionary<BusField, UInt128> values = [];
    private readonly List<(Condition.Header Test, ValueRange Range)> met = [];

    public void Set(Condition.Header test, bool holds)
    {
        var wanted = holds ? test.Values : ValueSet.All(128).Except(test.Values);
        var isSet = values.TryGetValue(test.Field, out var present);
        if (wanted.Ranges.IsEmpty || (isSet && wanted.Contains(present & test.Mask)))
        {
            return;
        }

        var range = wanted.Ranges[random.Below(wanted.Ranges.Length)];
        var inside = UInt128.Clamp(Usual(test.Field) & test.Mask, range.First, range.Last);
        var value = random.Below(3) switch { 0 => range.First, 1 => range.Last, _ => inside };
        values[test.Field] = (present & ~test.Mask) | (value & test.Mask);
        met.Add((test, range));
    }

    public void Equate(BusField first, BusField second) => values[second] = Value(first);

    /// <param name="flawed">One field is moved just out of its range, or has one bit changed.</param>
    public PacketHeader? ToHeader(bool flawed)
    {
        if (flawed && met.Count > 0)
        {
            var (test, range) = met[random.Below(met.Count)];
            var bits = 128 - (int)UInt128.LeadingZeroCount(test.Mask | 1);
            values[test.Field] = random.Below(4) switch
            {
                0 => range.First - 1,
                1 => range.Last + 1,
                _ => values[test.Field] ^ (UInt128.One << random.Below(bits)),
            };
        }

        return BusFields.ToHeader(Value);
    }

    private UInt128 Value(BusField field) =>
        values.TryGetValue(field, out var value) ? value : values[field] = Usual(field);

    private UInt128 Usual(BusField field) => field switch
    {
        BusField.Ipv4 or BusField.Transport => 1,
        BusField.Ipv6 or BusField.FragmentOffset => 0,
        BusField.Protocol => random.Below(2) == 0 ? 6u : 17,
        BusField.ToServer or BusField.ToClient or BusField.Established => (uint)random.Below(2),
        _ => Enumerable.Range(0, 8).Aggregate(UInt128.Zero, (high, _) => (high << 16) | (uint)random.Below(65536)),
    };
}
