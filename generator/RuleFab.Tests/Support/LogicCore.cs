using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Rtl.Gates;

namespace RuleFab.Tests.Support;

internal static class LogicCore
{
    extension(Core core)
    {
        /// <summary>The netlist of a core with a logic engine.</summary>
        public Netlist Matcher => ((LogicDesign)core.Design).Netlist;
    }
}
