using System.Runtime.InteropServices;

namespace RuleFab.Rtl.Gates;

/// <summary>Equal for gates that compute the same function of the same nets, in whatever order.</summary>
internal readonly record struct GateKey
{
    private readonly GateKind kind;
    private readonly bool registered;
    private readonly int[] inputs;

    public GateKey(GateKind kind, ImmutableArray<Signal> inputs, bool registered)
    {
        (this.kind, this.registered) = (kind, registered);
        this.inputs = new int[inputs.Length];
        for (var index = 0; index < inputs.Length; index++)
        {
            this.inputs[index] = inputs[index].Number;
        }

        Array.Sort(this.inputs);
    }

    public bool Equals(GateKey other) =>
        kind == other.kind && registered == other.registered && inputs.AsSpan().SequenceEqual(other.inputs);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(inputs.AsSpan()));
        return hash.ToHashCode();
    }
}
