using RuleFab.Rtl.Verilog;

namespace RuleFab.Rtl.Vhdl;

/// <summary>A design unit, a declaration or a statement of VHDL: what takes whole lines.</summary>
internal abstract record Part : Node
{
    public Notes Notes { get; init; } = Notes.None;

    /// <summary>With its architecture. The attributes are those of its ports.</summary>
    public sealed record Entity(
        string Name, List<Part> Generics, List<Part> Ports, List<Part> Attributes, Region Body, bool UsesTables) : Part
    {
        /// <summary>The name of the core, which its packages have before their own.</summary>
        public required string Core { get; init; }

        public override object?[] Fields =>
            [Core, Name, Generics, Ports, Attributes, Body.Declarations, Body.Statements, UsesTables];
    }

    /// <summary>A generic, or with a mode a port.</summary>
    public sealed record Formal(string Name, Term Type, Term? Value, bool? IsOutput = null) : Part
    {
        public override object?[] Fields => [Name, Type, Value, IsOutput];
    }

    public sealed record Item(Storage Storage, Term[] Names, Term Type, Term? Value = null) : Part
    {
        public override object?[] Fields => [Storage, Names, Type, Value];
    }

    public sealed record ArrayType(string Name, Term Range, Term Element) : Part
    {
        public override object?[] Fields => [Name, Range, Element];
    }

    /// <summary>With no subject, the declaration of the attribute.</summary>
    public sealed record Attribute(string Name, string? Subject = null, Term? Value = null) : Part
    {
        public override object?[] Fields => [Name, Subject, Value];
    }

    public sealed record Function(string Name, List<Part> Arguments, string Type, Region Body) : Part
    {
        public override object?[] Fields => [Name, Arguments, Type, Body.Declarations, Body.Statements];
    }

    public sealed record Return(Term Value) : Part
    {
        public override object?[] Fields => [Value];
    }

    public sealed record Assignment(Term Target, Term Value, bool IsToVariable = false) : Part
    {
        public override object?[] Fields => [Target, Value, IsToVariable];
    }

    /// <summary>Its alternatives are <see cref="Alternative"/>s.</summary>
    public sealed record Branch(Term Condition, List<Part> Body, List<Part> Alternatives) : Part
    {
        public override object?[] Fields => [Condition, Body, Alternatives];
    }

    /// <summary>The last of a branch may lack a condition.</summary>
    public sealed record Alternative(Term? Condition, List<Part> Body) : Part
    {
        public override object?[] Fields => [Condition, Body];
    }

    public sealed record Selection(Term Selector, List<Part> Arms) : Part
    {
        public override object?[] Fields => [Selector, Arms];
    }

    /// <summary>The last of a selection has no labels.</summary>
    public sealed record Arm(Term? Labels, List<Part> Body) : Part
    {
        public override object?[] Fields => [Labels, Body];
    }

    public sealed record Loop(string Counter, Term Range, List<Part> Body) : Part
    {
        public override object?[] Fields => [Counter, Range, Body];
    }

    public sealed record Process(Term[] Sensitivity, Region Body) : Part
    {
        public override object?[] Fields => [Sensitivity, Body.Declarations, Body.Statements];
    }

    /// <summary>Its scheme is a range if it has a counter, and else a condition.</summary>
    public sealed record Generate(string Label, string? Counter, Term Scheme, Region Body) : Part
    {
        public override object?[] Fields => [Label, Counter, Scheme, Body.Declarations, Body.Statements];
    }

    public sealed record Instance(string Label, string Unit, List<Part> Generics, List<Part> Ports) : Part
    {
        public override object?[] Fields => [Label, Unit, Generics, Ports];
    }

    /// <summary>With no actual, it is left open.</summary>
    public sealed record Association(Term Name, Term? Actual) : Part
    {
        public override object?[] Fields => [Name, Actual];
    }
}
