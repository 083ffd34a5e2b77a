using RuleFab.Patterns;

namespace RuleFab.Rules.Lists;

/// <summary>
/// A core folder's copy of a list. Its bare lines, which only 0.1.0 stored, are in the hardware byte for byte.
/// </summary>
internal sealed class StoredListDialect : IDialect
{
    public string Name => PlainListDialect.DialectName;

    public ImmutableArray<string> Extensions => [];

    public bool Recognises(SourceText text) => false;

    public void Read(SourceText text, IReadContext context)
    {
        foreach (var line in ListNotation.Lines(text))
        {
            var rule = ListNotation.IsBare(line.Rest)
                ? new ListRule(line.Location, "", new Pattern(line.Rest))
                : context.Diagnostics.Try(() => ListNotation.Parse(line, context.Diagnostics));
            if (rule is not null)
            {
                context.Add(rule);
            }
        }
    }
}
