namespace RuleFab.Rtl.Verilog;

/// <summary>A unit in the Verilog subset, with its comments.</summary>
/// <param name="File">For messages.</param>
/// <param name="Name">The module's.</param>
/// <param name="Heading">The comments that open the file.</param>
/// <param name="Parameters">Those that an instance may set.</param>
/// <param name="Ports">In order.</param>
/// <param name="Items">Its body. It is empty where only the header was read.</param>
internal sealed record Module(
    string File,
    string Name,
    ImmutableArray<string> Heading,
    ImmutableArray<Declaration> Parameters,
    ImmutableArray<Declaration> Ports,
    ImmutableArray<Item> Items);

/// <summary>What stands around a piece of code.</summary>
/// <param name="Line">Where that starts.</param>
/// <param name="Above">Comments without their mark, and null for a blank line.</param>
/// <param name="Beside">The comment that ends its line.</param>
internal sealed record Notes(int Line, ImmutableArray<string?> Above, string? Beside = null)
{
    public static Notes None { get; } = new(0, []);

    public Notes Bare => this with { Above = [], Beside = null };
}

/// <summary>A declaration or a statement, in a module or in a process.</summary>
internal abstract record Item
{
    public Notes Notes { get; init; } = Notes.None;

    /// <summary>The items directly inside it.</summary>
    public virtual IEnumerable<Item> Inner => [];

    /// <summary>The expressions that it has itself, but for an assignment's target.</summary>
    public virtual IEnumerable<Expression> Operands => [];

    /// <summary>Itself and all inside it.</summary>
    public IEnumerable<Item> All => Inner.SelectMany(item => item.All).Prepend(this);
}

internal enum DeclarationKind
{
    Constant,
    Input,
    Output,
    Wire,
    Register,
    Integer,
}

/// <summary>Both ends are included.</summary>
internal sealed record Bounds(Expression First, Expression Last);

internal sealed record Declaration(DeclarationKind Kind, string Name) : Item
{
    public Bounds? Bits { get; init; }

    public Bounds? Words { get; init; }

    /// <summary>A constant's value, a wire's driver, or what a register holds at power-up.</summary>
    public Expression? Value { get; init; }

    public ImmutableArray<Connection> Attributes { get; init; } = [];

    /// <summary>It is a further name of the declaration before it.</summary>
    public bool Continues { get; init; }

    public override IEnumerable<Expression> Operands => Value is null ? [] : [Value];
}

/// <summary>In a module it is continuous.</summary>
internal sealed record Assignment(Expression Target, Expression Value, bool IsBlocking = false) : Item
{
    public override IEnumerable<Expression> Operands => [Value, .. Target.Pieces.SelectMany(piece => piece.Places)];
}

/// <summary>Statements, or in a generate block items under a label.</summary>
internal sealed record Block(ImmutableArray<Item> Items, string? Label = null);

internal sealed record Branch(Expression Condition, Block Then, Block? Else) : Item
{
    public override IEnumerable<Item> Inner => [.. Then.Items, .. Else?.Items ?? []];

    public override IEnumerable<Expression> Operands => [Condition];
}

/// <summary>It counts up or down by one.</summary>
internal sealed record Loop(string Counter, Bounds Rounds, bool Descends, Block Body) : Item
{
    public override IEnumerable<Item> Inner => Body.Items;

    public override IEnumerable<Expression> Operands => [Rounds.First, Rounds.Last];
}

/// <summary>Of a <c>case</c>. The default has no labels.</summary>
internal sealed record Arm(ImmutableArray<Expression> Labels, Block Body, Notes Notes);

/// <summary>A <c>case</c>.</summary>
internal sealed record Selection(Expression Selector, ImmutableArray<Arm> Arms) : Item
{
    public override IEnumerable<Item> Inner => Arms.SelectMany(arm => arm.Body.Items);

    public override IEnumerable<Expression> Operands => [Selector];
}

/// <summary>An <c>always</c> block: on a clock's rising edge, or with none on any change.</summary>
internal sealed record Process(string? Clock, Block Body) : Item
{
    public override IEnumerable<Item> Inner => Body.Items;
}

internal sealed record Function(
    Declaration Result, ImmutableArray<Declaration> Inputs, ImmutableArray<Declaration> Locals, Block Body) : Item
{
    public override IEnumerable<Item> Inner => Body.Items;
}

/// <summary>A value for a parameter, a port or an attribute.</summary>
internal sealed record Connection(string Name, Expression Value, Notes Notes);

internal sealed record Instance(
    string Module, string Name, ImmutableArray<Connection> Parameters, ImmutableArray<Connection> Ports) : Item;
