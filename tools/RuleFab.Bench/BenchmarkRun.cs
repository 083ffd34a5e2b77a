using System.Security.Cryptography;
using RuleFab.TestSupport;

namespace RuleFab.Bench;

/// <summary>Runs suites in turn. An interrupted run of them all goes on where it was, for the same build.</summary>
internal static class BenchmarkRun
{
    public static string Cache { get; } = Directory.CreateDirectory(Repository.File("artifacts/bench-cache")).FullName;

    /// <summary>Changes with the code, and with the templates in it.</summary>
    public static string BuildStamp { get; } = Stamp();

    public static async Task RunAsync(string[] names, bool isQuick)
    {
        var journal = Path.Combine(Cache, $"done-{BuildStamp}.txt");
        var done = names is [] && File.Exists(journal) ? File.ReadAllLines(journal) : [];
        foreach (var suite in SuiteList.All.Where(suite => names is [] || names.Contains(suite.Name)))
        {
            var excuse = done.Contains(suite.Name) ? "an interrupted run has measured it"
                : isQuick && suite.IsSlow ? "it is slow"
                : suite.NeedsData && !Repository.HasSharedData ? "it needs the public data; set RULEFAB_DATA"
                : null;
            if (excuse is not null)
            {
                Console.WriteLine($"Skipped {suite.Name}: {excuse}.");
                continue;
            }

            foreach (var part in (await suite.RunAsync()).GroupBy(table => table.Mark ?? suite.Name))
            {
                var tables = string.Join('\n', part);
                Console.WriteLine($"\n{part.Key}\n\n{tables}");
                BenchmarkPage.Replace(part.Key, tables);
            }

            BenchmarkPage.Replace("shortfalls", Shortfalls.Of(BenchmarkPage.Lines));
            BenchmarkPage.Replace("machine", await BenchmarkPage.MachineAsync());
            File.AppendAllLines(journal, names is [] ? [suite.Name] : []);
        }

        if (names is [] && !isQuick)
        {
            File.Delete(journal);
        }
    }

    private static string Stamp()
    {
        var assemblies = Directory.GetFiles(AppContext.BaseDirectory, "RuleFab*.dll").Order(StringComparer.Ordinal);
        return Convert.ToHexStringLower(SHA256.HashData([.. assemblies.SelectMany(File.ReadAllBytes)]))[..16];
    }
}
