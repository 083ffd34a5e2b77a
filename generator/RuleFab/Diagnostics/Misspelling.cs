namespace RuleFab.Diagnostics;

/// <summary>Finds what a user meant by a name that is not known.</summary>
internal static class Misspelling
{
    /// <summary>A remedy: the nearest name if one is near, else all of them.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> names) =>
        Nearest(word, names) is { } nearest ? $"did you mean '{nearest}'?" : $"use one of {string.Join(", ", names)}";

    /// <summary>The name that is the fewest slips away, if that is about one slip in three letters or less.</summary>
    public static string? Nearest(string word, IEnumerable<string> names)
    {
        var allowed = Math.Clamp(word.Length / 3, 1, 3);
        return names
            .Where(name => Math.Abs(name.Length - word.Length) <= allowed)
            .Select(name => (Name: name, Slips: Slips(word.ToLowerInvariant(), name.ToLowerInvariant())))
            .Where(candidate => candidate.Slips <= allowed)
            .OrderBy(candidate => candidate.Slips)
            .ThenBy(candidate => candidate.Name, StringComparer.Ordinal)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }

    /// <summary>Edit distance, in which swapping two neighbours is one slip.</summary>
    private static int Slips(string a, string b)
    {
        var slips = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    slips[i, j] = i + j;
                    continue;
                }

                var replaced = slips[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                slips[i, j] = Math.Min(replaced, Math.Min(slips[i - 1, j], slips[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    slips[i, j] = Math.Min(slips[i, j], slips[i - 2, j - 2] + 1);
                }
            }
        }

        return slips[a.Length, b.Length];
    }
}
