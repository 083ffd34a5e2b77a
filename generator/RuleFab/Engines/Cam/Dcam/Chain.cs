using RuleFab.Rtl;
using RuleFab.Rtl.Gates;

namespace RuleFab.Engines.Cam.Dcam;

/// <summary>
/// An AND as the fewest LUTs in a row, each of which but the first reads the one before. As many as can are kept to
/// four inputs, so that a core packed for larger LUTs is small in 4-input ones too.
/// </summary>
internal readonly record struct Chain(int Inputs, int LutInputs)
{
    private const int NarrowInputs = 4;

    public int Luts => GateTree.Luts(Inputs, LutInputs);

    /// <summary>Those that need more than four inputs. They are the last of the row.</summary>
    public int WideLuts
    {
        get
        {
            var excess = Inputs - 1 - (Luts * (NarrowInputs - 1));
            return excess <= 0 ? 0 : Bits.DivideUp(excess, LutInputs - NarrowInputs);
        }
    }

    /// <summary>The inputs that are not the LUT before, for each LUT from the last back to the second.</summary>
    public IEnumerable<int> LaterInputs()
    {
        for (var lut = 0; lut < Luts - 1; lut++)
        {
            yield return (lut < WideLuts ? LutInputs : NarrowInputs) - 1;
        }
    }
}
