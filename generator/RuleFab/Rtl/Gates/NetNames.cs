using System.Runtime.InteropServices;

namespace RuleFab.Rtl.Gates;

/// <summary>
/// Makes names unique. A hint that ends in an underscore is always numbered; any other, only if it is taken.
/// </summary>
internal sealed class NetNames
{
    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, int> lastNumbers = [];

    public string Unique(string hint)
    {
        if (!hint.EndsWith('_') && taken.Add(hint))
        {
            return hint;
        }

        var stem = hint.TrimEnd('_');
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(lastNumbers, stem, out _);
        string name;
        do
        {
            name = $"{stem}_{++number}";
        }
        while (!taken.Add(name));

        return name;
    }
}
