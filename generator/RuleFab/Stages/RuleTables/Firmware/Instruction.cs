using RuleFab.Rtl;

namespace RuleFab.Stages.RuleTables.Firmware;

/// <summary>What a rule processor can do. docs/firmware.md describes each.</summary>
internal enum Op
{
    Move,
    Add,
    Subtract,
    And,
    Or,
    Xor,
    Join,
    Mix,

    // The low bits of a comparison say where it holds: below, equal and above.
    IfBelow = 9,
    IfEqual,
    IfAtMost,
    IfAbove,
    IfUnequal,
    IfAtLeast,
    Jump,
    IfAny,
    IfNone,
    Call,
    Left,
    Right,
    Load8,
    Load16,
    Load32,
    Store8,
    Store32,
    Put,
    Aim,
    Emit,
    EndPacket,
    Take,
    Fetch,

    // These read a byte in each cycle, from A up to B.
    Span = 32,
    Copy,
    Lower,
    Find,
    Walk,
    Sieve,
    Absorb,

    Digest = 40,
    Decimal,
}

/// <summary>Where an instruction's second operand comes from.</summary>
internal enum Source
{
    Constant,
    Register,
    Input,
}

/// <summary>What the hardware tells the firmware.</summary>
internal enum Input
{
    Half0, Half1, Half2, Half3, Half4, Half5, Half6, Half7,
    Word0, Word1, Word2, Word3,
    Digest0, Digest1, Digest2, Digest3,
    Kind, Choice, Text, TextEnd, Payload, PayloadEnd, Header, Marks, MarksEnd, State, Common,
    Out, Byte, Recent, Earlier, Outcome,
}

/// <summary>What <see cref="Op.Aim"/> sets.</summary>
internal enum Aim
{
    Out,
    Shape,
    Salt,
    Base,
    From,
    Digest,
}

/// <param name="Op">What it does.</param>
/// <param name="Place">The register that it writes, under any class; or a branch's target; or a store's offset.</param>
/// <param name="A">The register of its first operand.</param>
/// <param name="Source">Of its second.</param>
/// <param name="B">That constant, register or input.</param>
internal readonly record struct Instruction(Op Op, int Place, int A, Source Source, int B)
{
    public const int RegisterBits = 8, PlaceBits = 13, ConstantBits = 20;

    /// <summary>Where a processor goes on once a packet has used up its steps.</summary>
    public const int Trap = 2;

    public static Layout Layout { get; } = Layout.Empty
        .With("b", ConstantBits).With("source", 2).With("a", RegisterBits).With("place", PlaceBits).With("op", 6);

    public ulong Word => new long[] { B & ((1 << ConstantBits) - 1), (long)Source, A, Place, (long)Op }
        .Zip(Layout.Fields, (value, part) => (ulong)value << part.Bits.Lsb)
        .Aggregate((all, part) => all | part);
}
