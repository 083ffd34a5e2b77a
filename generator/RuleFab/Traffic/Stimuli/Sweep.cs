using RuleFab.Patterns;

namespace RuleFab.Traffic.Stimuli;

/// <summary>
/// Traffic that reads every word of an engine's tables in a way that shows a wrong bit. Each kind of probe is a
/// numbered family, walked in a scattered order: a small set of patterns gets all of it, and a large one an even
/// sample for as long as the caller goes on.
/// </summary>
internal sealed class Sweep
{
    private const int ByteValues = 256, PairsInProbe = 16;

    /// <summary>The bytes of a pattern that a probe keeps before a place where it leaves the pattern.</summary>
    private const int LongestLead = 256;

    /// <summary>Enough to fill a FIFO of packets, or to carry a counter through its low bits.</summary>
    private const int CrowdedPackets = 600;

    private readonly ImmutableArray<Pattern> patterns;
    private readonly (int Pattern, int At)[] places;
    private readonly int width;
    private readonly SplitMix random;

    /// <param name="patterns">At least one.</param>
    /// <param name="width">The bytes in a beat.</param>
    /// <param name="seed">Equal seeds give equal traffic.</param>
    public Sweep(ImmutableArray<Pattern> patterns, int width, int seed)
    {
        (this.patterns, this.width, random) = (patterns, width, new SplitMix((ulong)seed));
        places = [.. patterns.SelectMany((one, index) => Enumerable.Range(0, one.Length).Select(at => (index, at)))];
    }

    /// <param name="sliceBits">The bits of a byte that one of the engine's state machines follows.</param>
    public IEnumerable<Transfer> Probes(int sliceBits)
    {
        List<IEnumerable<byte[]>> families =
        [
            Scattered(Substitution, places.Length, ByteValues),
            Scattered(Insertion, places.Length, ByteValues),
            Scattered(Splice, places.Length, places.Length),
            Scattered(Detour, places.Length, ByteValues),
            Scattered(Pairs, ByteValues, ByteValues / PairsInProbe),
            Scattered(Stutter, places.Length, 2 * ByteValues / 8),
            sliceBits == 8
                ? []
                : Scattered(at => Blend(at, sliceBits), places.Length, places.Length, 8 / sliceBits, 1 << sliceBits),
        ];
        var edges = Scattered(Edge, patterns.Length, 2, ByteValues).Select(bytes => new Transfer(bytes));
        return Crowds().Concat(Interleaved([InPackets(Interleaved(families)), edges]));
    }

    /// <summary>One packet of patterns and noise, with matches on both sides of a length.</summary>
    public Transfer Past(int length)
    {
        var bytes = new List<byte>();
        var wanted = length + (4 * width) + patterns.Max(pattern => pattern.Length);
        while (bytes.Count < wanted)
        {
            bytes.AddRange([.. random.Spell(AnyPattern()), .. random.Noise(random.Below(3))]);
        }

        return new Transfer(bytes.ToArray());
    }

    /// <summary>Takes one of each in turn, until all have ended.</summary>
    private static IEnumerable<T> Interleaved<T>(List<IEnumerable<T>> families)
    {
        var running = families.ConvertAll(family => family.GetEnumerator());
        while (running.Count > 0)
        {
            running.RemoveAll(family => !family.MoveNext());
            foreach (var family in running)
            {
                yield return family.Current;
            }
        }
    }

    /// <summary>Every tuple of numbers below those sizes, once.</summary>
    private IEnumerable<byte[]> Scattered(Func<int[], byte[]> probe, params int[] sizes)
    {
        var count = sizes.Aggregate(1L, (product, size) => product * size);

        // A step with no factor in common with the count reaches every number. Near the golden section, it does so
        // evenly from the start.
        var step = count - (count / 89 * 34);
        while (System.Numerics.BigInteger.GreatestCommonDivisor(step, count) != 1)
        {
            step++;
        }

        var (number, tuple) = (random.Below(int.MaxValue) % count, new int[sizes.Length]);
        for (var left = count; left > 0; left--, number = (number + step) % count)
        {
            var rest = number;
            for (var digit = 0; digit < sizes.Length; digit++)
            {
                (rest, tuple[digit]) = (rest / sizes[digit], (int)(rest % sizes[digit]));
            }

            yield return probe(tuple);
        }
    }

    /// <summary>One value before each of some others. A wrong entry may match bytes that are in no pattern.</summary>
    private static byte[] Pairs(int[] at) =>
        [.. Enumerable.Range(at[1] * PairsInProbe, PairsInProbe).SelectMany(next => new[] { (byte)at[0], (byte)next })];

    /// <summary>A pattern with any value in one place.</summary>
    private byte[] Substitution(int[] at) =>
        [.. Before(at[0], int.MaxValue), (byte)at[1], .. From(at[0]).AsSpan(1)];

    /// <summary>A pattern with any value before one place, where a regex may have a repeat that took no byte.</summary>
    private byte[] Insertion(int[] at) => [.. Before(at[0], int.MaxValue), (byte)at[1], .. From(at[0])];

    /// <summary>The start of one pattern, and the end or the whole of another.</summary>
    private byte[] Splice(int[] at) => [.. Before(at[0]), From(at[0])[0], .. From(at[1])];

    /// <summary>The start of a pattern, any value, and a whole pattern.</summary>
    private byte[] Detour(int[] at) => [.. Before(at[0]), (byte)at[1], .. random.Spell(AnyPattern())];

    /// <summary>A pattern with any value before or after it. As a whole packet, it tries a regex's anchors.</summary>
    private byte[] Edge(int[] at) => at[1] == 0
        ? [(byte)at[2], .. random.Spell(patterns[at[0]])]
        : [.. random.Spell(patterns[at[0]]), (byte)at[2]];

    /// <summary>A pattern with one byte left out, or repeated many times.</summary>
    private byte[] Stutter(int[] at)
    {
        var rest = From(at[0]);
        return [.. Before(at[0], int.MaxValue), .. Enumerable.Repeat(rest[0], at[1]), .. rest.AsSpan(1)];
    }

    /// <summary>
    /// A pattern in which one slice of the bytes, up to some place, follows the start of another pattern and then has
    /// any value. All state machines but one then see the pattern, so a wrong step of that one gives a false match.
    /// </summary>
    private byte[] Blend(int[] at, int sliceBits)
    {
        var shift = at[2] * sliceBits;
        var mask = ((1 << sliceBits) - 1) << shift;
        byte[] other = [.. Before(at[0]), (byte)(at[3] << shift)];
        var rest = From(at[1]);
        byte[] own = [.. Before(at[1], int.MaxValue), rest[0]];
        byte[] start = [.. random.Noise(Math.Max(other.Length - own.Length, 0)), .. own];
        for (var back = 1; back <= other.Length; back++)
        {
            start[^back] = (byte)((start[^back] & ~mask) | (other[^back] & mask));
        }

        return [.. start, .. rest.AsSpan(1)];
    }

    /// <summary>Many packets of next to no bytes, and then matches as dense as they can be.</summary>
    private IEnumerable<Transfer> Crowds()
    {
        var shortest = patterns.MinBy(pattern => pattern.Length)!;
        var copies = Math.Max(CrowdedPackets * width / shortest.Length, 1);
        return Enumerable.Range(0, CrowdedPackets)
            .Select(_ => new Transfer(random.Below(4) == 0 ? random.Spell(shortest) : random.Noise(random.Below(2))))
            .Append(new Transfer((byte[])[.. Enumerable.Range(0, copies).SelectMany(_ => random.Spell(shortest))]));
    }

    /// <summary>
    /// Packets of every size from one probe up. Half of them end in the start of a pattern, and the next then begins
    /// with the end of one. Now and then a reset cuts off a copy of a packet.
    /// </summary>
    private IEnumerable<Transfer> InPackets(IEnumerable<byte[]> probes)
    {
        var (bytes, wanted) = (new List<byte>(), 0);
        foreach (var probe in probes)
        {
            bytes.AddRange(probe);
            if (bytes.Count > wanted)
            {
                var hasSeam = random.Below(2) == 0;
                bytes.AddRange(hasSeam ? Before(random.Below(places.Length)) : []);
                var ending = random.Below(4) == 0 ? Ending.EmptyBeat : Ending.WithLastByte;
                var packet = new Transfer(bytes.ToArray(), ending, random.Spell(AnyPattern()));
                if (random.Below(8) == 0)
                {
                    var cut = random.Below(Math.Min(bytes.Count, 64 * width) + 1);
                    yield return new Transfer(packet.Bytes[..cut], Ending.Reset) { DoomedCopies = random.Below(4) };
                }

                yield return packet;
                bytes = [.. hasSeam ? From(random.Below(places.Length)) : []];
                wanted = random.Below(4 << random.Below(10));
            }
        }

        yield return new Transfer(bytes.ToArray());
    }

    private Pattern AnyPattern() => patterns[random.Below(patterns.Length)];

    private byte[] Before(int place, int most = LongestLead)
    {
        var (pattern, at) = places[place];
        return random.Spell(patterns[pattern])[Math.Max(at - most, 0)..at];
    }

    private byte[] From(int place) => random.Spell(patterns[places[place].Pattern])[places[place].At..];
}
