namespace RuleFab.Stages.Descriptions;

/// <summary>The paragraphs that stages give to a core's README and to its page of registers.</summary>
internal sealed class CoreManual
{
    /// <summary>What to do before any traffic.</summary>
    public List<Func<string>> Setup { get; } = [];

    public List<Func<string>> Input { get; } = [];

    public List<Func<string>> Results { get; } = [];

    /// <summary>Sections with headings of their own, at the end.</summary>
    public List<Func<string>> More { get; } = [];

    public List<Func<string>> Registers { get; } = [];

    /// <summary>Lines for the summary that <c>generate</c> prints.</summary>
    public OrderedDictionary<string, string> Facts { get; } = [];

    /// <summary>A sentence or two on the bits of a result, for the report.</summary>
    public string Format { get; set; } = "";
}
