using RuleFab.Patterns;
using RuleFab.Rules.Model;

namespace RuleFab.Rules.Hex;

/// <summary>Bytes with wildcards, gaps and alternatives: a ClamAV body, or a YARA hex string.</summary>
internal sealed record HexPattern(ImmutableArray<HexElement> Elements)
{
    private IEnumerable<HexElement.Run> Runs => Elements.OfType<HexElement.Run>();

    private IEnumerable<HexElement.Alternatives> Choices =>
        Elements.OfType<HexElement.Alternatives>().Where(choice => !choice.Negated);

    /// <summary>The runs of fixed bytes. Those inside alternatives count only where there is none outside.</summary>
    public IEnumerable<Pattern> Literals(LiteralForm form = default) => Runs.Any()
        ? Runs.Select(run => form.Of(run.Bytes.AsSpan()))
        : Choices.SelectMany(choice => choice.Branches).SelectMany(branch => branch.Literals(form));

    /// <summary>A match holds every run, and one branch of each alternative.</summary>
    /// <param name="form">The form in which the runs are sought.</param>
    /// <param name="decoded">They are sought in a normalised copy of the file.</param>
    public Requirement Requirement(LiteralForm form = default, bool decoded = false) => Requirements.AllOf(
    [
        .. Runs.Select(run => new Requirement.Literal(form.Of(run.Bytes.AsSpan()), Decoded: decoded)),
        .. Choices.Select(choice => Requirements.AnyOf(choice.Branches.Select(b => b.Requirement(form, decoded)))),
    ]);
}
