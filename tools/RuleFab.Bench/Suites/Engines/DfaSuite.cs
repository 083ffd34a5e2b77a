using System.Globalization;
using RuleFab.TestSupport;

namespace RuleFab.Bench.Suites.Engines;

internal static class DfaSuite
{
    public static async Task<Table[]> RunAsync()
    {
        var table = new Table("`table_states`", "Regexes", "Exact", "Groups", "States", "Table bits");
        foreach (var states in new[] { 128, 256, 512 })
        {
            using var core = await Sample.GenerateAsync(
                Repository.Data("rules/snort3-community.rules"),
                $"--match regexes --arch dfa --set table_states={states}");
            var figures = core.Manifest.Figures;
            var exact = 1 - ((double)figures["widened_regexes"] / figures["regexes"]);
            var share = exact.ToString(Target.Share, CultureInfo.InvariantCulture);
            table.Add(states, figures["regexes"], share, figures["groups"], figures["states"], core.TableBits);
        }

        return [table];
    }
}
