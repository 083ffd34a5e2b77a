using System.Text;

namespace RuleFab.CoreFolders.Vhdl;

/// <summary>Aligns and folds lines of code, by the marks that a template has left in them.</summary>
internal static class Layout
{
    /// <summary>What follows it stands in one column in all lines of a paragraph.</summary>
    public const char Column = '\uE000';

    /// <summary>The same, across blank lines.</summary>
    public const char LongColumn = '\uE001';

    /// <summary>A comment follows, to the end of the line.</summary>
    public const char Remark = '\uE002';

    private const char FirstGap = '\uE010', LastGap = '\uE01F';
    private const int Width = 120, Step = 4;

    /// <summary>Beyond so many spaces, a column is harder to read than none.</summary>
    private const int MostPadding = 24;

    /// <summary>Spaces at which a line may fold, from the best to the worst.</summary>
    public static string[] Gaps { get; } = [.. Enumerable.Range(FirstGap, 16).Select(gap => $"{(char)gap}")];

    public static string Of(string marked)
    {
        List<Line> lines = [];
        foreach (var text in marked.Split('\n'))
        {
            if (new Line(text) is var line && !(line.IsBlank && lines is [.., { IsBlank: true }]))
            {
                lines.Add(line);
            }
        }

        for (int first = 0, end; first < lines.Count; first = end)
        {
            end = EndOfRun(lines, first);
            Align(lines.GetRange(first, end - first).FindAll(line => line.Code.Length > 0));
        }

        var output = new StringBuilder();
        for (var index = 0; index < lines.Count; index++)
        {
            Write(lines[index], output, opens: index + 1 < lines.Count && lines[index + 1].Indent > lines[index].Indent);
        }

        return output.ToString();
    }

    /// <summary>Lines are aligned as long as they are of one kind. A comment between them does not part them.</summary>
    private static int EndOfRun(List<Line> lines, int first)
    {
        var (head, end) = (lines[first], first + 1);
        while (head.Kind is not null && end < lines.Count && lines[end] is var line
            && (line.IsBlank ? head.Kind[0] == LongColumn : line.Indent == head.Indent && (line.Code.Length == 0 || line.Kind == head.Kind)))
        {
            end++;
        }

        return end;
    }

    private static void Align(List<Line> run)
    {
        int least = int.MaxValue, column = 0, remarks = 0;
        run.ForEach(line => least = Math.Min(least, line.ColumnAt));
        run.ForEach(line => column = line.ColumnAt - least <= MostPadding ? Math.Max(column, line.ColumnAt) : column);
        foreach (var line in run)
        {
            var padding = line.ColumnAt < 0 ? 0 : Math.Max(0, column - line.ColumnAt);
            if (line.Length + padding <= Width || line.Length > Width)
            {
                line.Code = line.Code.Insert(Math.Max(0, line.ColumnAt), new string(' ', padding));
            }

            remarks = line.Comment is not null && line.Fits(line.Length) ? Math.Max(remarks, line.Length) : remarks;
        }

        run.ForEach(line => line.CommentAt = line.Fits(remarks) ? Math.Max(remarks, line.Length) : line.Length);
    }

    private static void Write(Line line, StringBuilder output, bool opens)
    {
        var isBeside = line.Code.Length > 0 && line.Fits(line.Length);
        if (line.Comment is not null && !isBeside)
        {
            WriteComment(line.Comment, line.Indent, output);
        }

        if (line.Code.Length > 0)
        {
            WriteCode(line.Code, line.Indent, hanging: line.Indent + (opens ? 2 * Step : Step), output);
            if (line.Comment is not null && isBeside)
            {
                output.Append(' ', line.CommentAt - line.Length + 2).Append(line.Comment);
            }
        }

        output.Append(line.Code.Length > 0 || line.IsBlank ? "\n" : "");
    }

    /// <summary>A comment that is folded repeats the mark that opens it.</summary>
    private static void WriteComment(string comment, int indent, StringBuilder output)
    {
        var opener = comment.Split(' ')[0];
        while (indent + comment.Length > Width && comment.LastIndexOf(' ', Width - indent) is var at && at > opener.Length)
        {
            output.Append(' ', indent).Append(comment, 0, at).Append('\n');
            comment = opener + comment[at..];
        }

        output.Append(' ', indent).Append(comment).Append('\n');
    }

    /// <summary>It folds at the best gap in the fewest brackets, and of those at the last that fits.</summary>
    private static void WriteCode(string code, int indent, int hanging, StringBuilder output)
    {
        var (start, depth) = (0, 0);
        while (true)
        {
            var (end, endDepth, best) = (code.Length, 0, int.MaxValue);
            for (int at = start, inner = depth; indent + code.Length - start > Width && at < code.Length; at++)
            {
                inner += code[at] switch { '(' => 1, ')' => -1, _ => 0 };
                var rank = (inner * Gaps.Length) + code[at] - FirstGap;
                if (code[at] is >= FirstGap and <= LastGap && rank <= best && (indent + at - start <= Width || end == code.Length))
                {
                    (end, endDepth, best) = (at, inner, rank);
                }
            }

            output.Append(' ', indent);
            foreach (var letter in code.AsSpan(start, end - start))
            {
                output.Append(letter is >= FirstGap and <= LastGap ? ' ' : letter);
            }

            if (end == code.Length)
            {
                return;
            }

            output.Append('\n');
            (start, depth, indent) = (end + 1, endDepth, hanging + (Step * endDepth));
        }
    }

    private sealed class Line
    {
        public Line(string text)
        {
            var rest = text.TrimStart(' ');
            var remark = rest.IndexOf(Remark);
            (Code, Comment) = remark < 0 ? (rest, null) : (rest[..remark], rest[(remark + 1)..]);
            (Indent, ColumnAt) = (rest.Length == 0 ? 0 : text.Length - rest.Length, Code.AsSpan().IndexOfAny(Column, LongColumn));
            if (ColumnAt >= 0)
            {
                (Kind, Code) = (Code.Substring(ColumnAt, 4), Code.Remove(ColumnAt, 1));
            }
        }

        public int Indent { get; }

        public string Code { get; set; }

        public string? Comment { get; }

        /// <summary>Within the code, or -1.</summary>
        public int ColumnAt { get; }

        /// <summary>The mark of its column, and the sign that follows that.</summary>
        public string? Kind { get; }

        public int CommentAt { get; set; }

        public bool IsBlank => Code.Length == 0 && Comment is null;

        public int Length => Indent + Code.Length;

        public bool Fits(int commentAt) => commentAt + 2 + (Comment?.Length ?? 0) <= Width;
    }
}
