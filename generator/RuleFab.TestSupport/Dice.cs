using RuleFab.Traffic;

namespace RuleFab.TestSupport;

/// <summary>Seeded choices, for generators of rule text.</summary>
internal sealed class Dice(int seed)
{
    private readonly SplitMix random = new((ulong)seed);

    /// <summary>Both ends are included.</summary>
    public int Between(int least, int most) => least + random.Below(most - least + 1);

    public bool OneIn(int chances) => random.Below(chances) == 0;

    public T Of<T>(params ReadOnlySpan<T> choices) => choices[random.Below(choices.Length)];

    public string Maybe(int chances, string text) => OneIn(chances) ? text : "";

    public string Join(string separator, int least, int most, Func<string> part) =>
        string.Join(separator, Enumerable.Range(0, Between(least, most)).Select(_ => part()));

    public string Letters(string alphabet, int least, int most) => Join("", least, most, () => $"{Of<char>(alphabet)}");
}
