using RuleFab.Rtl.Verilog;
using static RuleFab.Rtl.Verilog.Expression;

namespace RuleFab.Rtl.Vhdl;

/// <summary>
/// Derives one instance. VHDL-93 connects only names and constants, so any other expression gets a signal that is named
/// for its instance and its port: <c>u_skid</c>'s <c>in_valid</c> gives <c>skid_in_valid</c>.
/// </summary>
/// <param name="instance">The instance.</param>
/// <param name="unit">What it is an instance of. Null for a gate network, whose ports take signals as they are.</param>
/// <param name="scope">Where it stands.</param>
/// <param name="region">Takes the instance, and those signals with their assignments.</param>
internal sealed class Instances(Instance instance, Module? unit, Scope scope, Region region)
{
    private readonly List<Part> after = [];

    public void Add()
    {
        var unset = unit?.Parameters.FirstOrDefault(one => !Derivation.HasDefault(one) && ValueOf(one.Name) is null);
        if (unset is not null)
        {
            throw scope.Error($"'{unset.Name}' must be set, as its default cannot be said in VHDL-93");
        }

        region.AboveDeclaration.Add(null);
        region.AboveStatement.Insert(0, null);
        List<Part> generics = [.. instance.Parameters.Where(one => one.Name != Usage.TableFolder).Select(Generic)];
        var count = region.Statements.Count;
        List<Part> ports = [.. instance.Ports.Select(Port)];
        region.AboveStatement.AddRange(region.Statements.Count > count ? [null] : []);
        var label = scope.Claim(instance.Name);
        region.State(new Part.Instance(label, instance.Module, generics, ports) { Notes = instance.Notes });
        region.AboveStatement.Add(null);
        region.State(after);
    }

    private Expression? ValueOf(string parameter) =>
        instance.Parameters.FirstOrDefault(one => one.Name == parameter)?.Value;

    private Declaration? Formal(ImmutableArray<Declaration>? formals, Connection connection)
    {
        scope.Line = connection.Notes.Line;
        return formals is null ? null
            : formals.Value.FirstOrDefault(formal => formal.Name == connection.Name)
            ?? throw scope.Error($"{instance.Module} has no '{connection.Name}'");
    }

    /// <summary>With the width that it has in this instance.</summary>
    private Sort SortOf(Declaration formal)
    {
        Expression? Actual(string name) => ValueOf(name) ?? unit!.Parameters.First(one => one.Name == name).Value;

        var sort = Declarations.SortOf(formal);
        return sort is Sort.Vector vector ? vector with { Width = vector.Width.With(Actual).Plus(0) } : sort;
    }

    private Part Generic(Connection connection)
    {
        var sort = Formal(unit?.Parameters, connection) is { } formal ? SortOf(formal) : Sort.Integer;
        return new Part.Association(connection.Name, scope.As(sort, connection.Value)) { Notes = connection.Notes };
    }

    private Part Port(Connection connection)
    {
        var (formal, value) = (Formal(unit?.Ports, connection), connection.Value);
        var sort = formal is null ? scope.SortOf(value) : SortOf(formal);
        var isOutput = formal?.Kind == DeclarationKind.Output;
        if (isOutput && Usage.IsSink(value.Root))
        {
            return new Part.Association(connection.Name, null) { Notes = connection.Notes };
        }

        Term name = connection.Name;
        if (sort is Sort.Vector vector && scope.IsSingle(value) && scope.AreEqual(vector.Width, 1))
        {
            (name, sort) = (Term.Of(connection.Name, scope.Integer(vector.Low)), Sort.Bit);
        }

        var isDirect = scope.IsStatic(value) || IsSignal(value, sort);
        if (isDirect && isOutput)
        {
            scope.Drive(value.Root!, instance, isWhole: false);
        }

        var actual = isDirect ? scope.As(sort, value, isWhole: true) : Through(connection, sort, isOutput);
        return new Part.Association(name, actual) { Notes = connection.Notes };
    }

    /// <summary>It is a signal, or a fixed part of one, that fits as it is.</summary>
    private bool IsSignal(Expression value, Sort sort) =>
        value.Root is { } root && scope[root].Sort != Sort.Integer && value.Places.All(scope.IsStatic)
        && (sort, scope.SortOf(value)) switch
        {
            (Sort.Vector wanted, Sort.Vector own) => scope.Difference(own.Width, wanted.Width) is null or 0,
            (_, Sort.Vector own) => scope.AreEqual(own.Width, 1) && value is Name or Slice,
            var (wanted, own) => wanted == own,
        };

    private string Through(Connection connection, Sort sort, bool isOutput)
    {
        var name = $"{(instance.Name is ['u', '_', .. var stem] ? stem : instance.Name)}_{connection.Name}";
        scope.Declare(name, new Symbol(name, sort, Storage.Signal));
        region.Declare(new Part.Item(Storage.Signal, [name], scope.TypeOf(sort)));
        if (isOutput)
        {
            after.AddRange(scope.Concurrent(new Assignment(connection.Value, new Name(name))));
        }
        else
        {
            region.State(scope.Concurrent(new Assignment(new Name(name), connection.Value)));
        }

        return name;
    }
}
