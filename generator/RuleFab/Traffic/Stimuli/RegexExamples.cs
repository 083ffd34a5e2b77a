using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using static RuleFab.Patterns.Regexes.RegexNode;

namespace RuleFab.Traffic.Stimuli;

/// <summary>
/// Texts made by a random walk through a regex, for <see cref="Stimulus"/> to treat as it treats literals. Most match.
/// The golden model says which do, so the walk can ignore look-arounds, and miss a count on purpose.
/// </summary>
internal sealed class RegexExamples(int seed)
{
    /// <summary>Enough to pass the largest count.</summary>
    private const int LongestText = 70_000;

    /// <summary>Nested repeats may go round and round and add no byte.</summary>
    private const int MostSteps = 4 * LongestText;

    private const int MostForEach = 24;

    private readonly SplitMix random = new((ulong)seed);
    private readonly Dictionary<int, byte[]> groups = [];
    private readonly Dictionary<ByteSet, byte[]> members = [];
    private readonly List<byte> text = [];

    private int steps;

    /// <summary>The walk keeps to the lower bound of every repeat.</summary>
    private bool isPlain;

    /// <summary>A plain text for each regex, and then bolder ones until about so many bytes are spent.</summary>
    public List<Pattern> Of(ImmutableArray<RegexPattern> regexes, int bytes)
    {
        var examples = new List<Pattern>();
        for (var round = 0; round == 0 || (round < MostForEach && examples.Sum(one => one.Length) < bytes); round++)
        {
            isPlain = round == 0;
            examples.AddRange(regexes.Select(Example));
        }

        return examples;
    }

    /// <summary>One text, which is mostly a plain one.</summary>
    public byte[] Of(RegexNode regex)
    {
        isPlain = random.Below(3) > 0;
        text.Clear();
        groups.Clear();
        Walk(regex);
        return [.. text];
    }

    private Pattern Example(RegexPattern regex)
    {
        steps = 0;
        text.Clear();
        groups.Clear();
        Walk(regex.Root);

        // A second match finds the counters and the shift registers as the first left them.
        if (text.Count == 0 || (!isPlain && random.Below(4) == 0))
        {
            text.Add((byte)'\n');
            Walk(regex.Root);
        }

        return new Pattern([.. text]);
    }

    private void Walk(RegexNode node)
    {
        var start = text.Count;
        switch (node)
        {
            case var _ when ++steps > MostSteps || start >= LongestText:
                break;
            case Bytes bytes when !bytes.Set.IsEmpty:
                text.Add(Member(bytes.Set));
                break;
            case Choice or Conditional:
                Walk(node.Children()[^(1 + random.Below(node is Choice choice ? choice.Branches.Length : 2))]);
                break;
            case Repeat repeat:
                for (var rounds = Rounds(repeat); rounds > 0 && steps < MostSteps && text.Count < LongestText; rounds--)
                {
                    Walk(repeat.Body);
                }

                break;
            case Capture capture:
                Walk(capture.Body);
                groups[capture.Group] = [.. text[start..]];
                break;
            case BackReference reference:
                text.AddRange(groups.GetValueOrDefault(reference.Group, []));
                break;
            case Anchor { Kind: AnchorKind.LineStart or AnchorKind.LineEnd } when !isPlain && random.Below(2) == 0:
                text.Add((byte)'\n');
                break;
            case Sequence or Atomic:
            case Look { Negated: false, Behind: true } when start == 0:
            case Look when !isPlain && random.Below(2) == 0:
                node.Children().ToList().ForEach(Walk);
                break;
        }
    }

    private byte Member(ByteSet set)
    {
        var all = members.TryGetValue(set, out var known) ? known : members[set] = [.. set.Members];
        return all[random.Below(all.Length)];
    }

    /// <summary>At a bound, just inside it, or now and then just outside.</summary>
    private int Rounds(Repeat repeat)
    {
        var most = repeat.Max ?? repeat.Min + 5;
        return (isPlain ? 0 : random.Below(12)) switch
        {
            < 4 => repeat.Min,
            < 6 => Math.Min(repeat.Min + 1, most),
            < 8 => most,
            < 10 => repeat.Min + random.Below(most - repeat.Min + 1),
            10 when repeat.Min > 1 => repeat.Min - 1,
            _ => repeat.Max == 1 ? 1 : most + 1,
        };
    }
}
