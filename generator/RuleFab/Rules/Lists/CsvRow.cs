using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using RuleFab.Diagnostics;

namespace RuleFab.Rules.Lists;

/// <summary>A row of a table.</summary>
/// <param name="Line">The one on which it ends.</param>
/// <param name="Cells">Without their quotes and outer blanks.</param>
/// <param name="IsOpen">A quote in it is never closed, so that it has swallowed the lines behind.</param>
internal sealed partial record CsvRow(int Line, string[] Cells, bool IsOpen)
{
    /// <summary>A title or a spacer has one cell at most, however many separators a spreadsheet gave it.</summary>
    public bool IsFull => Cells.Count(cell => cell.Length > 0) >= Math.Min(Cells.Length, 2);

    /// <summary>It has a word that feeds use for a column, and no indicator.</summary>
    public bool IsHeader => Cells.Any(Heading().IsMatch) && !Cells.Any(cell => Indicators.Of(cell) is not null);

    /// <summary>Blank lines and <c>#</c> comments give no row.</summary>
    public static IEnumerable<CsvRow> Read(TextReader text, char separator)
    {
        var isOpen = false;
        using var parser = new CsvParser(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            AllowComments = true,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = bad => isOpen |= bad.Field.Contains('\n'),
        });
        while (parser.Read())
        {
            var cells = Array.ConvertAll(parser.Record!, cell => cell.Trim());
            yield return new CsvRow(parser.RawRow, cells, isOpen);
            isOpen = false;
        }
    }

    /// <summary>A total, or a remark with no separator, below a table of that width.</summary>
    public bool IsFooter(int width) =>
        (width > 1 && Cells.Length == 1) || Cells[0].TrimEnd(':').Equals("total", StringComparison.OrdinalIgnoreCase);

    public bool HasIndicator(int column) => Indicators.Of(Cells[column]) is not null;

    public int IndexOf(string name) =>
        Array.FindIndex(Cells, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));

    public override string ToString() => Wording.List(Array.ConvertAll(Cells, Wording.Quote));

    [GeneratedRegex(
        @"^(\w+[ _-])?(indicator|ioc|domain|host(name)?|url|ip|address|hash|md5|sha1|sha256|pattern|string|value|name"
        + @"|type|description|comment|id|date)s?([ _-]\w+)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Heading();
}
