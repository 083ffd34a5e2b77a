using RuleFab.Rtl;
using RuleFab.Stages.RuleTables.Tables;

namespace RuleFab.Stages.RuleTables.Hardware;

/// <summary>The word that puts a bank to use. It has what the intake must know of that bank's rules.</summary>
internal static class BankChoice
{
    /// <summary>Of the epoch. A flow that is idle through 16 updates takes the rules for the same.</summary>
    private const int GenerationBits = 4;

    public static Layout Layout { get; } = Layout.Empty
        .With("bank", 1).With("generation", GenerationBits).With("needs_flows", 1)
        .With("reads_outer", 1).With("empty", 1);

    public static int GenerationOf(long epoch) => (int)(epoch % (1 << GenerationBits));

    public static int Of(TableSet set, int bank, long epoch) =>
        new[] { bank, GenerationOf(epoch), set.Image.NeedsFlows ? 1 : 0, set.Image.ReadsOuterHeaders ? 1 : 0 }
            .Zip(Layout.Fields, (value, part) => value << part.Bits.Lsb)
            .Sum();

    public static int BankOf(int choice) => choice & 1;

    /// <summary>Before the rule table is first loaded.</summary>
    public static int Empty(int choice) => choice | (1 << Layout["empty"].Lsb);

    /// <summary>In a core of one bank.</summary>
    public static int Holding(int choice) => choice | 1;
}
