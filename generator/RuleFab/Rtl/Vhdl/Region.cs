namespace RuleFab.Rtl.Vhdl;

/// <summary>
/// What an architecture, a generate statement, a process or a function holds. Verilog mixes declarations and
/// statements, where VHDL parts them, so a comment or a blank line waits for the next part of its kind.
/// </summary>
internal sealed class Region
{
    public List<Part> Declarations { get; } = [];

    public List<Part> Statements { get; } = [];

    /// <summary>Comments, and null for a blank line.</summary>
    public List<string?> AboveDeclaration { get; } = [];

    /// <inheritdoc cref="AboveDeclaration"/>
    public List<string?> AboveStatement { get; } = [];

    public void Declare(Part part) => Add(part, Declarations, AboveDeclaration);

    public void State(params IEnumerable<Part> parts)
    {
        foreach (var part in parts)
        {
            Add(part, Statements, AboveStatement);
        }
    }

    private static void Add(Part part, List<Part> parts, List<string?> above)
    {
        parts.Add(above.Count == 0
            ? part
            : part with { Notes = part.Notes with { Above = [.. above, .. part.Notes.Above] } });
        above.Clear();
    }
}
