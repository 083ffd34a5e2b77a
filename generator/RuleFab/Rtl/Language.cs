namespace RuleFab.Rtl;

internal enum Language
{
    Verilog,
    Vhdl,
}
