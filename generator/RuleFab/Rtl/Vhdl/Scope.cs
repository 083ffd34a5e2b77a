using RuleFab.Rtl.Verilog;

namespace RuleFab.Rtl.Vhdl;

/// <summary>The names in sight at some place of a module, and what is known of its constants.</summary>
/// <param name="file">For messages.</param>
/// <param name="tables">See <see cref="Library.Tables"/>.</param>
/// <param name="outer">The scope around it.</param>
/// <param name="isRepeated">It is the body of a generate loop.</param>
internal sealed class Scope(
    string file, IReadOnlyDictionary<string, string> tables, Scope? outer = null, bool isRepeated = false)
{
    private readonly Dictionary<string, Symbol> symbols = [];

    /// <summary>VHDL's names are blind to case.</summary>
    private readonly Dictionary<string, string> spellings = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>For each signal of its own, the first item that drives it, or null once there are several.</summary>
    private readonly Dictionary<string, Item?> drivers = [];

    private readonly HashSet<string> whollyDriven = [];

    /// <summary>That of the item at hand.</summary>
    public int Line
    {
        get => outer?.Line ?? field;
        set => _ = outer is null ? field = value : outer.Line = value;
    }

    /// <summary>It or an inner scope has named a constant of the package of tables.</summary>
    public bool UsesTables { get; private set; }

    public Symbol this[string name] => Find(name) ?? throw Error($"'{name}' is not declared");

    public Scope Inner(bool isRepeated = false) => new(file, tables, this, isRepeated);

    public Symbol? Find(string name) => symbols.TryGetValue(name, out var symbol) ? symbol : outer?.Find(name);

    public Symbol Declare(string name, Symbol symbol)
    {
        Claim(symbol.Name);
        return symbols[name] = symbol;
    }

    /// <summary>Takes a name for VHDL, such as a label or a type.</summary>
    public string Claim(string name)
    {
        if (!VhdlWords.IsFree(name))
        {
            throw Error($"VHDL does not allow the name '{name}'");
        }

        // Verilog lets an inner name hide an outer one too, but GHDL warns of that.
        return SpellingOf(name) is { } other
            ? throw Error(other == name ? $"the name '{name}' is taken" : $"VHDL takes '{name}' for '{other}'")
            : spellings[name] = name;
    }

    /// <summary>The constant that holds what this file does.</summary>
    public string Table(string path)
    {
        UsesTables = true;
        return outer?.Table(path) ?? tables.GetValueOrDefault(path) ?? throw Error($"the core has no table {path}");
    }

    /// <summary>Notes a driver. Two on one bit would give an unknown value in VHDL, and no message.</summary>
    /// <param name="name">The signal.</param>
    /// <param name="driver">The process, assignment or instance.</param>
    /// <param name="isWhole">VHDL gives it all of the signal, though the Verilog may assign only a part.</param>
    /// <param name="isOneOfMany">A generate loop makes copies of the driver.</param>
    public void Drive(string name, Item driver, bool isWhole, bool isOneOfMany = false)
    {
        if (outer is not null && !symbols.ContainsKey(name))
        {
            outer.Drive(name, driver, isWhole, isOneOfMany || isRepeated);
            return;
        }

        var isAlone = !isOneOfMany && ReferenceEquals(drivers.GetValueOrDefault(name, driver), driver);
        drivers[name] = isAlone ? driver : null;
        whollyDriven.UnionWith(isWhole ? [name] : []);
        if (!isAlone && whollyDriven.Contains(name))
        {
            throw Error($"in VHDL one process would drive all of '{name}'; give that process a register of its own");
        }
    }

    /// <summary>Whether it is known once the design is elaborated, or in each round of a loop.</summary>
    public bool IsStatic(Expression expression) => expression.Names.All(name => this[name].Storage == Storage.Constant);

    /// <summary>How much the first exceeds the second, if that is the same for all values of the generics.</summary>
    public int? Difference(Expression a, Expression b) =>
        a == b ? 0 : Polynomial.Difference(a, b, name => Find(name)?.Value);

    public bool AreEqual(Expression a, Expression b) => Difference(a, b) == 0;

    public SubsetException Error(string cause) => new(file, Line, cause);

    private string? SpellingOf(string name) => spellings.GetValueOrDefault(name) ?? outer?.SpellingOf(name);
}
