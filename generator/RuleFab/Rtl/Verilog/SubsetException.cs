namespace RuleFab.Rtl.Verilog;

/// <summary>A template's Verilog lies outside the subset. A test renders every unit, so no user meets this.</summary>
internal sealed class SubsetException(string file, int line, string cause) : Exception($"{file}:{line}: {cause}");
