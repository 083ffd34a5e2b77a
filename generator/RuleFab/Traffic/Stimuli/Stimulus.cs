using RuleFab.Patterns;

namespace RuleFab.Traffic.Stimuli;

/// <summary>Stimulus that aims at the faults of a core: the same for the same patterns, width and seed.</summary>
internal sealed class Stimulus
{
    /// <summary>
    /// About the bytes spent on near misses, and again on cuts. Small sets get every one that there is.
    /// </summary>
    private const int ProbeBudget = 250_000;

    /// <summary>The pattern bytes that the short form probes.</summary>
    private const int SampleBytes = 120;

    /// <summary>About the bytes of the examples of regexes, in the thorough form and in the short one.</summary>
    private const int ExampleBytes = 20_000, ShortExampleBytes = 200;

    private const int WidestSparseBus = 16;
    private const int DensePacketBytes = 1500;
    private const int PatternsInPacket = 8;
    private const int Resets = 16;

    private readonly ImmutableArray<Pattern> patterns;
    private readonly int width;
    private readonly SplitMix random;

    private Stimulus(ImmutableArray<Pattern> patterns, int width, int seed) =>
        (this.patterns, this.width, random) = (patterns, width, new SplitMix((ulong)seed));

    /// <summary>Every pattern at every lane, near misses, overlaps, cut patterns, empty packets and resets.</summary>
    public static IEnumerable<Transfer> Thorough(PatternSet patterns, int width, int seed)
    {
        var examples = new RegexExamples(seed).Of(patterns.Regexes, ExampleBytes);
        var probes = (int)Math.Max(2, ProbeBudget / Math.Max(1, patterns.TotalBytes));
        return new Stimulus(patterns.Patterns, width, seed).Everything(probes)
            .Concat(examples is [] ? [] : new Stimulus([.. examples.Distinct()], width, seed).Everything(probes: 3));
    }

    /// <summary>Every pattern once, and the rest on a few of them: short enough to keep in a core folder.</summary>
    public static IEnumerable<Transfer> Short(PatternSet patterns, int width)
    {
        var examples = new RegexExamples(seed: 1).Of(patterns.Regexes, ShortExampleBytes);
        var stride = (int)(((patterns.TotalBytes + examples.Sum(example => (long)example.Length)) / SampleBytes) + 1);
        ImmutableArray<Pattern> sample = [.. patterns.Patterns.Concat(examples).Where((_, at) => at % stride == 0)];
        return new Stimulus(sample, width, seed: 1).Everything(probes: 2)
            .Concat(new Stimulus(patterns.Patterns, width, seed: 1).BackToBack())
            .Concat(examples.Select(example => new Transfer(example.Bytes.AsMemory())));
    }

    private IEnumerable<Transfer> Everything(int probes) =>
        EmptyPackets()
            .Concat(patterns.SelectMany(AtEveryLane))
            .Concat(patterns.Select(pattern => NearMisses(pattern, probes)))
            .Concat(patterns.Select(Overlaps))
            .Concat(patterns.SelectMany(pattern => Cuts(pattern, probes)))
            .Concat(patterns.Select(OneByteShort))
            .Concat(CutByReset())
            .Concat(EveryByte())
            .Concat(BackToBack())
            .Concat(EmptyPackets());

    private static IEnumerable<Transfer> EmptyPackets() => Enumerable.Repeat(new Transfer(default), 3);

    /// <summary>
    /// On a wide bus, a packet for each lane would be mostly empty lanes. There copies follow each other at an odd
    /// period, which also reaches every lane of a bus whose width is a power of two.
    /// </summary>
    private IEnumerable<Transfer> AtEveryLane(Pattern pattern)
    {
        var period = pattern.Length | 1;
        return width <= WidestSparseBus || !int.IsPow2(width)
            ? Enumerable.Range(0, width).Select(lane => Packet([.. random.Noise(lane), .. random.Spell(pattern)]))
            : from copies in Enumerable.Range(0, width).Chunk(Math.Max(DensePacketBytes / period, 1))
              let gap = period - pattern.Length
              let text = copies.SelectMany(_ => random.Noise(gap).Concat(random.Spell(pattern)))
              select Packet([.. random.Noise(copies[0] * period % width), .. text]);
    }

    /// <summary>The pattern with one bit wrong, at several places, and with the case of one letter changed.</summary>
    private Transfer NearMisses(Pattern pattern, int probes)
    {
        var bytes = new List<byte>();
        foreach (var place in Places(0, pattern.Length, probes))
        {
            var miss = random.Spell(pattern);
            miss[place] ^= (byte)(random.Below(4) == 0 ? AsciiCase.Bit : 1 << random.Below(8));
            bytes.AddRange(miss);
        }

        return Packet([.. bytes]);
    }

    /// <summary>A false start, the pattern, and the pattern again from its longest border on.</summary>
    private Transfer Overlaps(Pattern pattern)
    {
        var bytes = random.Spell(pattern);
        var period = Enumerable.Range(1, bytes.Length)
            .First(shift => pattern.Bytes.AsSpan().StartsWith(pattern.Bytes.AsSpan()[shift..]));
        return Packet([.. bytes[..random.Below(bytes.Length)], .. bytes, .. bytes[^period..]]);
    }

    /// <summary>
    /// The pattern across a packet boundary. Half the cuts fall at the end of a beat, where the two parts are
    /// neighbours on the bus. In the others the unused lanes go on with the pattern, as does the next beat.
    /// </summary>
    private IEnumerable<Transfer> Cuts(Pattern pattern, int probes)
    {
        foreach (var (index, cut) in Places(1, pattern.Length, probes).Index())
        {
            var bytes = random.Spell(pattern);
            var unused = index % 2 == 0 ? 0 : random.Below(width);
            var lead = (width - ((cut + unused) % width)) % width;
            yield return new Transfer((byte[])[.. random.Noise(lead), .. bytes[..cut]], Spill: bytes.AsMemory(cut));
            yield return Packet(bytes[Math.Min(cut + unused, bytes.Length)..]);
        }
    }

    /// <summary>The pattern ends in the first lane that is not kept.</summary>
    private Transfer OneByteShort(Pattern pattern)
    {
        var bytes = random.Spell(pattern);
        return new Transfer(
            (byte[])[.. random.Noise(random.Below(width)), .. bytes[..^1]], Ending.EmptyBeat, bytes.AsMemory(^1));
    }

    /// <summary>
    /// A reset just after one occurrence and in the middle of another, which the next packet completes.
    /// </summary>
    private IEnumerable<Transfer> CutByReset()
    {
        for (var reset = 0; reset < Math.Min(Resets, patterns.Length); reset++)
        {
            var bytes = random.Spell(patterns[random.Below(patterns.Length)]);
            var cut = random.Below(bytes.Length);
            var lead = (width - ((bytes.Length + cut) % width)) % width;
            yield return new Transfer((byte[])[.. random.Noise(lead), .. bytes, .. bytes[..cut]], Ending.Reset);
            yield return Packet([.. bytes[cut..], .. bytes]);
        }
    }

    private IEnumerable<Transfer> EveryByte() => [Packet([.. Enumerable.Range(0, 256).Select(value => (byte)value)])];

    private IEnumerable<Transfer> BackToBack() =>
        patterns.Chunk(PatternsInPacket).Select(group => Packet([.. group.SelectMany(random.Spell)]));

    /// <summary>Up to <paramref name="count"/> places in a range, spread evenly from a random start.</summary>
    private IEnumerable<int> Places(int from, int to, int count)
    {
        var range = to - from;
        var taken = Math.Min(count, range);
        var start = range > 0 ? random.Below(range) : 0;
        return Enumerable.Range(0, taken)
            .Select(index => from + (int)((start + ((long)index * range / taken)) % range));
    }

    private Transfer Packet(byte[] bytes) =>
        new(bytes, random.Below(4) == 0 ? Ending.EmptyBeat : Ending.WithLastByte, random.Noise(width));
}
