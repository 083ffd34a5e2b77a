namespace RuleFab.Rtl;

/// <param name="Name">In snake case.</param>
/// <param name="Bits">Its place in the word.</param>
/// <param name="Meaning">For a user, if the word is on a port.</param>
internal sealed record LayoutField(string Name, BitField Bits, string Meaning);

/// <summary>The named fields of a word, from bit 0 up and with no gaps.</summary>
internal sealed record Layout(ImmutableArray<LayoutField> Fields)
{
    public static Layout Empty { get; } = new([]);

    public int Bits => Fields.IsEmpty ? 0 : Fields[^1].Bits.Msb + 1;

    public BitField this[string name] =>
        Find(name) ?? throw new InvalidOperationException($"The layout has no field {name}.");

    public BitField? Find(string name) => Fields.FirstOrDefault(field => field.Name == name)?.Bits;

    /// <summary>With one more field, on top.</summary>
    public Layout With(string name, int bits, string meaning = "") => Find(name) is null
        ? new(Fields.Add(new LayoutField(name, new BitField(Bits, bits), meaning)))
        : throw new InvalidOperationException($"The layout has a field {name} already.");

    /// <summary>Fields come off in the opposite order, so that no other moves.</summary>
    public Layout Without(string top) => Fields is [.. var rest, var last] && last.Name == top
        ? new(rest)
        : throw new InvalidOperationException($"{top} is not the layout's top field.");

    /// <summary>With the fields of another on top, in this order.</summary>
    public Layout With(IEnumerable<LayoutField> fields) =>
        fields.Aggregate(this, (all, one) => all.With(one.Name, one.Bits.Bits, one.Meaning));

    /// <summary>The lowest bit of each field, by its name.</summary>
    public Dictionary<string, int> Places() => Fields.ToDictionary(one => one.Name, one => one.Bits.Lsb);
}
