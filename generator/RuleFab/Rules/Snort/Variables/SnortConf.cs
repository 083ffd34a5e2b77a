using System.Text;
using RuleFab.Diagnostics;
using RuleFab.Rules.Files;
using RuleFab.Rules.Snort.Syntax;

namespace RuleFab.Rules.Snort.Variables;

/// <summary>Reads the variables of a snort.conf and of the files that it includes, and nothing else in them.</summary>
internal sealed class SnortConf(IncludeStack includes, DiagnosticBag diagnostics)
{
    private readonly List<VariableDefinition> definitions = [];
    private readonly HashSet<string> used = [];
    private SnortVariables known = new([]);

    public static SiteConfiguration Read(IncludeStack includes, DiagnosticBag diagnostics)
    {
        var conf = new SnortConf(includes, diagnostics);
        conf.ReadCurrent();
        return new SiteConfiguration(Tools.Any, [.. conf.definitions]) { Used = [.. conf.used] };
    }

    private void ReadCurrent()
    {
        var text = includes.Current.Text;
        var tokens = new SnortTokenizer(text, Encoding.Latin1.GetString(text.Bytes), diagnostics);
        while (tokens.FindStatement())
        {
            var (word, line) = (tokens.ReadWord(), tokens.ReadLine());
            var directive = word.Text.ToLowerInvariant();
            if (SnortKeywords.Definitions.Contains(directive))
            {
                definitions.Add(VariableDefinition.Parse(line));
                known = known.With(definitions[^1]);
                continue;
            }

            used.UnionWith(SnortVariables.NamesIn(line.Text));
            if (directive == "include")
            {
                Include(known.PathOf(line.Text), line.Location);
            }
            else if (word.StrayCharacter() is { } stray)
            {
                diagnostics.Add(stray);
            }
            else if (Misspelling.Nearest(directive, [.. SnortKeywords.Definitions, "include"]) is { } nearest)
            {
                var cause = $"{SnortString.Quote(word.Text)} is not a directive";
                diagnostics.Error("bad-variable", word.Location, cause, $"did you mean '{nearest}'?");
            }
        }
    }

    private void Include(string path, SourceLocation location)
    {
        if (includes.Find(path, location, FileNames.HoldsNoVariables(path) ? null : Severity.Error) is { } file)
        {
            includes.Within(file, ReadCurrent);
        }
    }
}
