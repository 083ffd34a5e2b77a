namespace RuleFab.Rules.Snort.Syntax;

/// <summary>Publishers ship most rules switched off, behind a <c>#</c>.</summary>
internal static class CommentedOutRules
{
    /// <summary>Counts them, and on request puts blanks in place of their marks, so that every column stays.</summary>
    public static (string Text, int Count) Find(string text, bool uncomment)
    {
        var uncommented = uncomment ? text.ToCharArray() : null;
        var (count, continued) = (0, false);
        foreach (var range in text.AsSpan().Split('\n'))
        {
            var line = text.AsSpan(range);
            var starts = !continued && SnortLines.IsCommentedRule(line);
            count += starts ? 1 : 0;
            if ((starts || continued) && uncommented is not null)
            {
                uncommented.AsSpan(range.Start.Value, line.Length - line.TrimStart("# \t").Length).Fill(' ');
            }

            continued = (starts || continued) && line.TrimEnd(" \t").EndsWith('\\');
        }

        return (uncommented is null ? text : new string(uncommented), count);
    }
}
