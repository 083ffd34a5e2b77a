using RuleFab.Engines.Hashed.Tables;

namespace RuleFab.Engines.Hashed.Models;

/// <summary>What became of one slot at one place of a packet.</summary>
/// <param name="End">One past the place.</param>
/// <param name="Slot">The case rule's place in a lane.</param>
/// <param name="Code">What the core reports, or 0.</param>
/// <param name="Steps">The address of each node that a checker read for it.</param>
internal readonly record struct Finding(int End, int Slot, int Code, List<int>? Steps);

/// <summary>Walks the tables as the hardware does.</summary>
internal sealed class HashedModel(HashedTables tables)
{
    /// <summary>The slots that have a code or a candidate, in order.</summary>
    public List<Finding> Scan(ReadOnlySpan<byte> packet)
    {
        var raw = packet.ToArray();
        List<byte[]> texts = [.. tables.Direct.Select(one => CaseRules.AsRead(raw, one.Shape.NoCase))];
        var (grams, runs, findings) = (Window.Grams(texts[^1]), new int[texts.Count], new List<Finding>());
        for (var end = 1; end <= raw.Length; end++)
        {
            var passes = tables.Filter.Passes(grams, end - 1);
            for (var slot = 0; slot < texts.Count; slot++)
            {
                var text = texts[slot].AsSpan(0, end);
                runs[slot] = end > 1 && text[^1] == text[^2] ? runs[slot] + 1 : 1;
                var run = tables.Direct[slot].Runs.At(text[^1], runs[slot]);
                var direct = tables.Direct[slot].Shorts.Longest(text) is > 0 and var code ? code : run.Code;
                if (run.Forces || (((passes >> slot) & 1) != 0 && !run.Mutes))
                {
                    findings.Add(Confirm(new Finding(end, slot, direct, Steps: null), text));
                }
                else if (direct != 0)
                {
                    findings.Add(new Finding(end, slot, direct, Steps: null));
                }
            }
        }

        return findings;
    }

    private Finding Confirm(Finding direct, ReadOnlySpan<byte> text)
    {
        if (tables.Nodes is not { } nodes)
        {
            return direct with { Code = tables.Shape.CandidateCode };
        }

        var (code, steps) = (direct.Code, new List<int>());
        var parent = SuffixTrie.Root(direct.Slot, nodes.Hash.IdBits);
        var stride = Stride.AtRoot(tables.Settings.ShortBytes);
        while (stride.Bytes > 0 && !text.IsEmpty)
        {
            var bytes = 0UL;
            for (var back = 0; back < Math.Min(text.Length, Node.MostBytes); back++)
            {
                bytes |= (ulong)text[^(back + 1)] << (8 * back);
            }

            steps.Add(nodes.AddressOf(parent, stride.KeyOf(bytes)));
            var node = nodes.Nodes[steps[^1]];
            if (node.Parent != parent || node.Length > text.Length || node.Text != Node.Head(bytes, node.Length))
            {
                break;
            }

            (code, parent, stride) = (node.Ends ? node.Id : code, node.Id, node.Stride);
            text = text[..^node.Length];
        }

        return direct with { Code = code, Steps = steps };
    }
}
