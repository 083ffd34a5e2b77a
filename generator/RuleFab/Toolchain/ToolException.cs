using RuleFab.Diagnostics;

namespace RuleFab.Toolchain;

/// <summary>An outside program is missing, or did not do its job.</summary>
internal sealed class ToolException(string kind, string cause, string remedy, IEnumerable<string> lastOutput)
    : Exception(string.Join('\n', lastOutput.Prepend(cause)))
{
    public Diagnostic Error { get; } = Diagnostic.Error(kind, null, cause, remedy);

    /// <summary>The end of what the program printed.</summary>
    public ImmutableArray<string> LastOutput { get; } = [.. lastOutput];
}
