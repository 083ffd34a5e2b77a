using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl;

namespace RuleFab.Engines.Dfas;

/// <summary>Deals regexes to the tables of a new core, or of a running one. One table is always out of use.</summary>
internal static class DfaCompiler
{
    private const string Smaller = "lower --set table_states, table_classes or tables, or divide the regexes between "
        + "several cores";

    public static TableDesign Compile(PatternSet patterns, DfaSettings settings)
    {
        List<Group> groups = [];
        Group.Place(groups, MembersOf(patterns, settings), settings);
        var spare = Math.Max(2, groups.Count / 10);
        var tables = settings.Tables > 0 ? settings.Tables : groups.Count + spare;
        var shape = Checked(Math.Max(tables, groups.Count), settings);
        if (groups.Count > tables)
        {
            throw HardwareLimits.TooLarge(Shortfall(groups.Count, tables), $"use --set tables={groups.Count} or more");
        }

        groups.AddRange(Enumerable.Repeat(Group.Empty, shape.Tables - groups.Count));
        return Fill(shape, groups, unused: tables);
    }

    /// <summary>
    /// A regex that stays keeps its group. Each group that changes is loaded into the table that is out of use, and
    /// the switch to that takes its earlier table out of use.
    /// </summary>
    public static UpdatePlan Update(Loadable hardware, PatternSet patterns, DfaSettings settings)
    {
        var shape = new DfaShape(settings, hardware.Size(DfaShape.TablesKey, 2, DfaSettings.MostTables + 1));
        var (held, unused) = (Held(hardware, shape), hardware.Choice);
        var members = MembersOf(patterns, settings).ToDictionary(member => member.Regex);
        List<int> used = [.. Enumerable.Range(0, shape.Tables).Where(table => table != unused)];
        var planned = used.ConvertAll(table =>
            Group.Of(held[table].Where(members.ContainsKey).Select(regex => members[regex]), settings)
            ?? throw Loadable.Damaged("its regexes do not fit their tables"));
        Group.Place(planned, patterns.Regexes.Except(hardware.Regexes.Values).Select(one => members[one]), settings);
        if (planned.Count > used.Count)
        {
            var remedy = $"generate a new core; with --set tables={planned.Count}, this one would have held them";
            throw new BadInputException(Room.Kind, null, Shortfall(planned.Count, used.Count), remedy);
        }

        List<Group> groups = [.. Enumerable.Repeat(Group.Empty, shape.Tables)];
        List<UpdatePhase> phases = [];
        foreach (var (table, group) in used.Zip(planned))
        {
            if (group.Members.Select(member => member.Regex).SequenceEqual(held[table]))
            {
                groups[table] = group;
                continue;
            }

            ImmutableArray<CodeChange> changes =
            [
                .. held[table].Select((_, slot) => new CodeChange(shape.Code(table, slot), null)),
                .. group.Members.Select((one, slot) => new CodeChange(shape.Code(unused, slot), null, one.Regex)),
            ];
            phases.Add(new UpdatePhase(shape.Loads(group.Automaton), Choice: table, changes));
            (groups[unused], unused) = (group, table);
        }

        return new UpdatePlan(Fill(shape, groups, unused), [.. phases]);
    }

    private static List<Member> MembersOf(PatternSet patterns, DfaSettings settings)
    {
        Checked(Bits.DivideUp(patterns.Regexes.Length, settings.TableRegexes), settings);
        return [.. patterns.Regexes.AsParallel().AsOrdered().Select(regex => Member.Of(regex, settings))];
    }

    private static DfaShape Checked(int tablesInUse, DfaSettings settings)
    {
        var shape = new DfaShape(settings, tablesInUse + 1);
        HardwareLimits.Check(tablesInUse, DfaSettings.MostTables, "tables", "raise --set table_regexes");
        HardwareLimits.CheckTableBits(shape.TableBits, Smaller);
        return shape;
    }

    private static string Shortfall(int needed, int room) =>
        $"the regexes need {Wording.Count(needed, "table")}, and the core has room for {Wording.Number(room)}";

    /// <summary>The regexes of each table, by their codes. Those must be just what the compiler left.</summary>
    private static ILookup<int, RegexPattern> Held(Loadable hardware, DfaShape shape)
    {
        var held = hardware.Regexes.ToLookup(code => (code.Key - 1) / shape.Slots, code => code.Value);
        return hardware.Choice < shape.Tables
            && hardware.ChoiceBits == shape.ChoiceBits
            && shape.TableBits <= HardwareLimits.TableBits
            && held.All(table => table.Key < shape.Tables && table.Key != hardware.Choice)
            && held.SelectMany(table => table.Select((_, slot) => shape.Code(table.Key, slot)))
                .SequenceEqual(hardware.Regexes.Keys)
                ? held
                : throw Loadable.Damaged("its codes do not fit its tables");
    }

    private static TableDesign Fill(DfaShape shape, List<Group> groups, int unused)
    {
        var placed = groups
            .SelectMany((group, table) => group.Members.Select((one, slot) => (Code: shape.Code(table, slot), one)))
            .OrderBy(entry => entry.one.Regex, RegexPattern.Order)
            .ToList();
        var used = groups.FindAll(group => !group.Members.IsEmpty);
        var hits = new RegexHits(
            [.. placed.Select(entry => (entry.Code, entry.one.Plan))], shape.Tables * shape.Slots, DfaShape.Ahead);
        return new TableDesign(["engines/dfa/lookup", "engines/dfa/automaton", "engines/dfa/matcher"], shape)
        {
            Codes = ImmutableSortedDictionary<int, Pattern>.Empty,
            CodeBits = shape.CodeBits,
            LaneSlots = 1,
            Stages = DfaShape.Stages,
            Streams = 2,
            RegexHits = hits,
            Tables = [.. groups.SelectMany((group, table) => shape.Contents(group.Automaton, table))],
            TableBits = shape.TableBits,
            Loadable = Loadable.Of([(DfaShape.TablesKey, shape.Tables)], shape.ChoiceBits, unused) with
            {
                Regexes = placed.ToImmutableSortedDictionary(entry => entry.Code, entry => entry.one.Regex),
            },
            Cost = new DfaCost(shape),
            Figures =
            [
                .. RegexHits.Figures(placed.ConvertAll(entry => entry.one.Plan)),
                new("tables", "Tables, without the one that is out of use", shape.Tables - 1),
                new("groups", "Of them, with regexes", used.Count),
                new("states", "States in those", used.Sum(group => group.Automaton.States)),
            ],
        };
    }
}
