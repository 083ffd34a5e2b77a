using System.Text;
using Lua;
using RuleFab.Diagnostics;
using RuleFab.Rules.Files;
using RuleFab.Rules.Snort.Syntax;

namespace RuleFab.Rules.Snort.Variables;

/// <summary>Runs a snort.lua, and takes the variables and the rules of its <c>ips</c> table.</summary>
internal static class SnortLua
{
    public static SiteConfiguration Run(IncludeStack includes, DiagnosticBag diagnostics, bool findsRules)
    {
        using var lua = new LuaSandbox(includes, diagnostics);
        lua.Globals["SNORT_MAJOR_VERSION"] = 3;
        lua.Run();

        var ips = lua.Globals["ips"];
        var place = lua.Assigned.GetValueOrDefault("ips", new SourceLocation(includes.Current.Name));
        return new SiteConfiguration(Tools.Snort3, [.. Variables(lua, Field(ips, "variables"), place)])
        {
            Used = [.. lua.Used],
            Parts = [.. lua.Parts],
            RuleFiles = findsRules ? [.. RuleFiles(ips, place, includes).OfType<InputFile>()] : [],
        };
    }

    private static LuaValue Field(LuaValue table, string key) =>
        table.TryRead<LuaTable>(out var fields) ? fields[key] : LuaValue.Nil;

    /// <summary>Snort takes only those of the table. Globals in capitals serve too, for a file with none.</summary>
    private static IEnumerable<VariableDefinition> Variables(LuaSandbox lua, LuaValue table, SourceLocation place)
    {
        // A usual name in lower case is a slip, which shows once the variable is found unused.
        var globals = lua.Assigned.Keys
            .Where(name => !name.Any(char.IsLower) || SnortVariables.UsualNames.Contains(name.ToUpperInvariant()))
            .Select(name => (Name: name, Value: lua.Globals[name]));
        var listed = ((string[])["nets", "ports", "paths"])
            .SelectMany(group => Field(table, group).TryRead<LuaTable>(out var entries) ? entries : [])
            .Select(entry => (Name: $"{entry.Key}", entry.Value))
            .OrderBy(entry => entry.Name, StringComparer.Ordinal);
        return from variable in globals.Concat(listed)
               where variable.Value.Type is LuaValueType.String or LuaValueType.Number
               select new VariableDefinition(
                   variable.Name, $"{variable.Value}".Trim(), lua.Assigned.GetValueOrDefault(variable.Name, place));
    }

    private static IEnumerable<InputFile?> RuleFiles(LuaValue ips, SourceLocation place, IncludeStack includes)
    {
        if (Field(ips, "include").TryRead<string>(out var path))
        {
            yield return includes.FindRules(SnortString.ToText(path), place);
        }

        if (Field(ips, "rules").TryRead<string>(out var rules))
        {
            // Blank lines in front keep each rule on its line of the file.
            var (file, bytes) = (includes.Current, Encoding.Latin1.GetBytes(rules));
            var before = file.Text.Bytes[..Math.Max(file.Text.Bytes.IndexOf(bytes), 0)].Count((byte)'\n');
            yield return file with { Text = new(file.Name, [.. Enumerable.Repeat((byte)'\n', before), .. bytes]) };
        }
    }
}
