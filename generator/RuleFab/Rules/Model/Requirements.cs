namespace RuleFab.Rules.Model;

/// <summary>Builds requirements in their plainest form: what always holds is folded away.</summary>
internal static class Requirements
{
    public static Requirement AllOf(params IEnumerable<Requirement> parts) => parts.Where(Binds).ToList() switch
    {
        [] => Requirement.None,
        [var only] => only,
        var several => new Requirement.All([.. several]),
    };

    public static Requirement AnyOf(IEnumerable<Requirement> parts) => AtLeast(1, parts);

    /// <summary>A count that the parts cannot reach asks for all of them, which is still necessary.</summary>
    public static Requirement AtLeast(long count, IEnumerable<Requirement> parts)
    {
        var all = parts.ToList();
        var binding = all.FindAll(Binds);
        var needed = Math.Max(count, 0) - (all.Count - binding.Count);
        if (needed <= 0)
        {
            return Requirement.None;
        }

        return needed >= binding.Count ? AllOf(binding) : new Requirement.AtLeast((int)needed, [.. binding]);
    }

    private static bool Binds(Requirement part) => part is not Requirement.All { Parts.IsEmpty: true };
}
