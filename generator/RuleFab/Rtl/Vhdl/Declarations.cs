using RuleFab.Rtl.Verilog;
using static RuleFab.Rtl.Verilog.Expression;

namespace RuleFab.Rtl.Vhdl;

/// <summary>Derives declarations.</summary>
internal static class Declarations
{
    public static Term TypeOf(this Scope scope, Sort sort) => sort is Sort.Vector vector
        ? Term.Of(vector.Name, scope.Range(vector.Width.Plus(vector.Low, -1), vector.Low))
        : sort.Name;

    /// <summary>For an array, that of a word. A parameter whose default is "" names the file of a table.</summary>
    public static Sort SortOf(Declaration declaration) => declaration switch
    {
        { Bits: var (high, low) } => new Sort.Vector(high.Minus(low, 1)) { Low = low },
        { Kind: DeclarationKind.Constant, Value: Quote(var text) } => text.Length == 0 ? Sort.Table : Sort.Text,
        { Kind: DeclarationKind.Constant or DeclarationKind.Integer } => Sort.Integer,
        _ => Sort.Bit,
    };

    /// <summary>The attributes of signals, after the declarations of those that are new.</summary>
    public static List<Part> Attributes(this Scope scope, params IEnumerable<Declaration> signals)
    {
        List<Part> declarations = [], values = [];
        foreach (var signal in signals)
        {
            foreach (var (name, value, _) in signal.Attributes)
            {
                if (scope.Find(name) is null)
                {
                    scope.Declare(name, new Symbol(name, Sort.Text, Storage.Constant));
                    declarations.Add(new Part.Attribute(name));
                }

                values.Add(new Part.Attribute(name, signal.Name, scope.As(Sort.Text, value)));
            }
        }

        return [.. declarations, .. values];
    }

    /// <summary>Declares it in the scope and in the region. A wire's driver is left to the caller.</summary>
    public static void Add(this Scope scope, Declaration declaration, Storage storage, Region region)
    {
        scope.Line = declaration.Notes.Line;
        var (name, notes, sort) = (declaration.Name, declaration.Notes, scope.CheckedSortOf(declaration));
        if (declaration.Words is { } words)
        {
            var array = scope.Claim($"{name}_array");
            region.Declare(new Part.ArrayType(array, scope.Rounds(words), scope.TypeOf(sort)));
            sort = new Sort.Words(array, sort);
        }

        // An integer would else start far below zero, and might be an index before it is first assigned.
        var value = (declaration.Kind == DeclarationKind.Wire ? null : declaration.Value, sort) switch
        {
            (Number number, Sort.Vector { Width: Number { Value: var bits } }) when storage == Storage.Constant =>
                Vectors.Digits(number.Value, (int)bits, isHex: bits >= 8 && number.Radix != 'b'),
            ({ } given, _) => scope.As(sort, given, isWhole: true),
            _ => sort == Sort.Integer && storage == Storage.Signal ? (Term)"0" : null,
        };
        scope.Declare(name, new Symbol(name, sort, storage)
        {
            Value = storage == Storage.Constant && sort == Sort.Integer ? declaration.Value : null,
        });

        if (declaration.Continues && value is null && region.Declarations is [.., Part.Item { Value: null } before]
            && before.Notes.Line == notes.Line && scope.Find(((Term.Word)before.Names[0]).Text)?.Sort == sort)
        {
            region.Declarations[^1] =
                before with { Names = [.. before.Names, name], Notes = before.Notes with { Beside = notes.Beside } };
        }
        else
        {
            region.Declare(new Part.Item(storage, [name], scope.TypeOf(sort), value) { Notes = notes });
        }

        region.Declarations.AddRange(scope.Attributes(declaration));
    }

    /// <summary>Verilog-2001 has no integer wire, so one of 32 bits that is given an integer stands for it.</summary>
    private static Sort CheckedSortOf(this Scope scope, Declaration declaration) => SortOf(declaration) switch
    {
        Sort.Vector { Width: Unary or Number { Value.IsZero: true } } =>
            throw scope.Error("a vector's range must descend"),
        Sort.Vector vector when vector.Width == 32 && declaration is { Kind: DeclarationKind.Wire, Value: Binary value }
            && scope.SortOf(value) == Sort.Integer
            && !value.Nodes.Any(node => node is Binary(_, "-", _) && !scope.IsStatic(node)) => Sort.Integer,
        _ when declaration is { Kind: DeclarationKind.Constant, Bits: null, Value: { } value }
            && scope.SortOf(value) is Sort.Vector =>
            throw scope.Error("a constant that is given a vector must state its range"),
        var sort => sort,
    };
}
