namespace RuleFab.Stages.RuleTables.Firmware;

/// <summary>A register or a place in the code. It gets its number when the program is linked.</summary>
internal sealed class Symbol
{
    public int Number { get; set; }
}

/// <summary>A constant, an input, or the register of a symbol.</summary>
internal readonly record struct Operand(Source Source, int Value = 0, Symbol? Symbol = null)
{
    public static Operand Of(Symbol register) => new(Source.Register, Symbol: register);
}

/// <summary>An instruction whose symbols have no numbers yet. With no op, it only marks its place.</summary>
/// <param name="Op">What it does.</param>
/// <param name="Place">The register that it writes, or its target.</param>
/// <param name="A">Its first operand.</param>
/// <param name="B">Its second.</param>
/// <param name="Extra">What is added to the place: a class, an aim or an offset.</param>
internal sealed record Draft(Op? Op, Symbol? Place, Symbol? A = null, Operand B = default, int Extra = 0);

/// <summary>There is no recursion and no stack: a routine's registers lie above those of all that it calls.</summary>
internal sealed class Routine(Line head)
{
    public Line Head => head;

    public Symbol Entry { get; } = new();

    /// <summary>Has the address to return to.</summary>
    public Symbol Link { get; } = new();

    /// <summary>Its parameters, and then its other variables.</summary>
    public OrderedDictionary<string, Symbol> Variables { get; } = new(
        head.Tokens.Skip(3).Where(token => token is not ("," or ")"))
            .Select(name => KeyValuePair.Create(name, new Symbol())));

    public int Parameters { get; } = (head.Tokens.Length - 2) / 2;

    public List<Symbol> Temporaries { get; } = [];

    public List<Draft> Code { get; } = [];

    public IEnumerable<Symbol> Registers => [Link, .. Variables.Values, .. Temporaries];
}
