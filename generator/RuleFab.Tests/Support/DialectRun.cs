using System.Text;
using RuleFab.Diagnostics;
using RuleFab.Rules.Loading;
using RuleFab.Rules.Model;
using RuleFab.Rules.Text;

namespace RuleFab.Tests.Support;

/// <summary>What one dialect made of one text, with no loader and no files.</summary>
internal sealed class DialectRun : IReadContext
{
    public DialectRun(IDialect dialect, string name, string text)
        : this(dialect, name, Encoding.UTF8.GetBytes(text))
    {
    }

    public DialectRun(IDialect dialect, string name, byte[] text) => dialect.Read(new SourceText(name, text), this);

    public DiagnosticBag Diagnostics { get; } = new();

    public List<Rule> Rules { get; } = [];

    /// <summary>The last rule of a text that must have no error.</summary>
    public Rule Last
    {
        get
        {
            Assert.Empty(Diagnostics.Errors);
            return Rules[^1];
        }
    }

    public void Add(Rule rule) => Rules.Add(rule);

    public void Include(string path, SourceLocation location, Action<SourceText> read) =>
        Diagnostics.Error("missing-include", location, path, "use the loader");
}
