namespace RuleFab.Rtl.Views;

/// <summary>
/// A net as a template sees it. A matcher can have 100,000 nets, but few forms: so a form is rendered once, with blanks
/// for the names, and <see cref="Stamper"/> fills those in for each net.
/// </summary>
/// <param name="Form">Equal forms must give equal text.</param>
/// <param name="Texts">One for each of its blanks.</param>
internal readonly record struct Stamp(NetView Form, params string[] Texts)
{
    /// <summary>It encloses the number of a blank. No name or comment has a control character.</summary>
    public const char Mark = '\u0001';

    public static string Blank(int index) => $"{Mark}{index}{Mark}";
}
