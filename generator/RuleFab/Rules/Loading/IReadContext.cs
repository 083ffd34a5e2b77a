using RuleFab.Diagnostics;
using RuleFab.Rules.Model;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Loading;

/// <summary>What the loader offers a dialect while that reads a file.</summary>
/// <remarks>Its methods throw where a limit ends the whole run, and a dialect must let that pass.</remarks>
internal interface IReadContext
{
    /// <summary>Errors reported here are the ones that <c>--skip-invalid</c> turns into warnings.</summary>
    DiagnosticBag Diagnostics { get; }

    /// <summary>Takes a rule. The loader checks the number of rules and the length of their literals.</summary>
    void Add(Rule rule);

    /// <summary>
    /// Finds a file relative to the one being read, and hands it to <paramref name="read"/> at once. The loader
    /// reports missing files, cycles and depth. A file that two others include is handed to both, and its rules
    /// count once.
    /// </summary>
    void Include(string path, SourceLocation location, Action<SourceText> read);
}
