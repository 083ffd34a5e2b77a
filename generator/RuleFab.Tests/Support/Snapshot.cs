using System.Runtime.CompilerServices;
using RuleFab.CoreFolders;
using RuleFab.Cores;
using RuleFab.Patterns;

namespace RuleFab.Tests.Support;

/// <summary>Compares generated text with a file in <c>Snapshots/</c>, beside the test.</summary>
internal static class Snapshot
{
    public static RenderedCore Render(PatternSet patterns, CoreSpec spec) =>
        RenderedCore.Of(Core.Compile(patterns, spec), "contents");

    public static async Task Match(string name, string text, [CallerFilePath] string test = "") =>
        await Verify(text, sourceFile: test).UseDirectory("Snapshots").UseFileName(name).DisableDiff();
}
