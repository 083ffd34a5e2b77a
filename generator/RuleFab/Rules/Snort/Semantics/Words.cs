using RuleFab.Rules.Snort.Syntax;

namespace RuleFab.Rules.Snort.Semantics;

/// <summary>An argument such as <c>4,0,relative,multiplier 2</c>: some parts by place, and then named ones.</summary>
internal sealed class Words
{
    private readonly SnortOption option;
    private readonly string form;
    private readonly string[] parts;
    private readonly Dictionary<string, string> named = [];

    /// <exception cref="BadInputException">A part is missing, or is not among the known ones.</exception>
    public Words(SnortOption option, int byPlace, string form, params string[] known)
    {
        (this.option, this.form, parts) = (option, form, Arguments.Split(option));
        foreach (var part in parts.Length >= byPlace ? parts.Skip(byPlace) : throw Malformed())
        {
            if (part.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries) is [var name and not "", .. var value])
            {
                name = name.ToLowerInvariant();
                named[known.Contains(name) ? name : throw Malformed()] = string.Concat(value);
            }
        }
    }

    /// <summary>What all options that read a number know.</summary>
    public static string[] OfNumber { get; } =
        ["relative", "big", "little", "dce", "string", "dec", "hex", "oct", "bitmask"];

    public string this[int place] => parts[place];

    public bool Has(string name) => named.ContainsKey(name);

    /// <summary>What follows the name, which may be nothing. Null if the name is not there.</summary>
    public string? Value(string name) => named.GetValueOrDefault(name);

    public long Within(string text, long least, long most, bool octal = false) =>
        Arguments.Integer(text, octal) is { } number && number >= least && number <= most
            ? number
            : throw option.Error(
                "bad-argument",
                $"{SnortString.Quote(text)} in '{option.Keyword}' is not a number from {least} to {most}",
                $"write it as {option.Keyword}:{form}");

    public BadInputException Malformed() => Arguments.Malformed(option, form);
}
