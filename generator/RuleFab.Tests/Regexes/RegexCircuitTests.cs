using RuleFab.Automata.Regexes;
using RuleFab.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rtl.Gates;
using RuleFab.Rtl.Regexes;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Regexes;

public sealed class RegexCircuitTests
{
    private static readonly RegexUse Search = new(RegexOrigin.Packet, AllEnds: true, LookAhead: 8);

    /// <summary>Cursors and subjects start at each 'c' that is not in lane 0.</summary>
    [Theory]
    [InlineData("Packet", true)]
    [InlineData("Packet", false)]
    [InlineData("Cursor", true)]
    [InlineData("Subject", true)]
    [InlineData("Subject", false)]
    public void An_exact_circuit_gives_the_matchers_ends_and_an_over_approximated_one_misses_none(
        string origin, bool allEnds)
    {
        var use = Search with { Origin = Enum.Parse<RegexOrigin>(origin), AllEnds = allEnds };
        var (exact, ends) = (0, 0);
        foreach (var seed in RandomRegexes.Seeds(300))
        {
            var random = new RandomRegexes(seed, regular: seed % 2 == 0, longestCount: seed % 3 == 0 ? 12 : 4);
            var (regexes, network) = (new[] { random.Next(), random.Next() }, new GateNetwork(1 << (seed % 4)));
            var plans = regexes.Select(regex => RegexPlan.Of(regex.Root, use)).ToList();
            var start = network.All("start", network.InSet(ByteSet.Of('c')), !network.First());
            start = network.At(1 + (seed % 2), start);
            var circuit = new RegexCircuit(network, stringBytes: seed % 5 * 2);
            var run = new CircuitRun(
                network, [.. plans.Select(plan => circuit.Build("regex", plan, start).AtNextLane)]);
            exact += plans.Count(plan => plan.IsExact);
            foreach (var packet in Enumerable.Range(0, 10).Select(_ => random.Subject(mostRuns: 20)))
            {
                foreach (var (regex, plan, found) in regexes.Zip(plans, run.Lanes(packet)))
                {
                    var expected = Ends(regex.Root, use.Origin, packet);
                    var (misses, adds) = allEnds
                        ? (expected.Except(found).Any(), found.Except(expected).Any())
                        : (expected.Count > 0 && found.Count == 0, found.Count > 0 && expected.Count == 0);
                    Assert.False(misses || (adds && plan.IsExact), $"{seed}: {regex} on {Convert.ToHexString(packet)}");
                    ends += expected.Count;
                }
            }
        }

        Assert.True(exact > 400 && ends > 2000, $"{exact} exact, {ends} ends");
    }

    [Fact]
    public void The_rare_constructs_of_pcre_become_circuits_too()
    {
        var exact = 0;
        foreach (var soup in RandomRegexes.Seeds(2000).Select(seed => new RegexSoup(seed)))
        {
            var source = soup.Next();
            if (new DiagnosticBag().Try(() => RegexPattern.Parse(source)) is not { } regex)
            {
                continue;
            }

            var (plan, network, packet) = (RegexPlan.Of(regex.Root, Search), new GateNetwork(2), soup.Subject(source));
            var run = new CircuitRun(network, new RegexCircuit(network).Build("regex", plan).AtNextLane);
            var (expected, found) = (Ends(regex.Root, Search.Origin, packet), run.Lanes(packet)[0]);
            Assert.False(expected.Except(found).Any() || (plan.IsExact && found.Except(expected).Any()), $"{regex}");
            exact += plan.IsExact ? 1 : 0;
        }

        Assert.True(exact > 500);
    }

    [Theory]
    [InlineData(@"\bUSER(?!\n)\s[^\n]{100}$", null)]
    [InlineData(@"a((?!^--).)*?b(?<!ab|xyz)", null)]
    [InlineData(@"a(?=b+c)b", "long look-ahead")]
    [InlineData(@"a(?=b{8,}c*)b", null)]
    [InlineData(@"a(?!b{9})b", "long look-ahead")]
    [InlineData(@"(?<=a{65})b", "long look-behind")]
    [InlineData(@"a\d++b{1,9}+c", null)]
    [InlineData(@"a(?>b|bc)c", "atomic group")]
    [InlineData(@"=(['""]?)\w+\1;", null)]
    [InlineData(@"<(\w)\1>", "back-reference")]
    [InlineData(@"(a)?b(?(1)c|d)", "condition")]
    [InlineData(@"x(a|b){5000}y", null)]
    [InlineData(@"x(ab|cd){5000}y", null)]
    [InlineData(@"x(ab|c){5000}y", "long repeat of a group")]
    public void Only_what_an_automaton_cannot_hold_is_over_approximated(string regex, string? reason) =>
        Assert.Equal(reason, RegexPlan.Of(RegexPattern.Parse(regex).Root, Search).WhyInexact);

    [Theory]
    [InlineData("x[^\n]{5000,}y", 1)]
    [InlineData("x.{0,5000}y", 1)]
    [InlineData("x[^x]{3000,5000}y", 2)]
    [InlineData("x.{5000}y", 1)]
    public void A_long_repeat_takes_counters_and_no_copies(string regex, int counters)
    {
        var network = new GateNetwork(1);
        var ends = new RegexCircuit(network).Build("regex", RegexPlan.Of(RegexPattern.Parse(regex).Root, Search));

        var nets = network.Finish([], ends.AtLastByte).Nets;

        Assert.Equal(counters, nets.OfType<StreakCounter>().Count());
        Assert.InRange(nets.Length, 10, 50);
    }

    /// <summary>Each packet is an x, and so many rounds, twice.</summary>
    [Theory]
    [InlineData("x(?:ab|cd){200}", 1)]
    [InlineData("x(?:ab|cd){131,}", 2)]
    [InlineData("x(?:[ax]b|c.){0,203}", 4)]
    [InlineData("[xb](?:ab|cd){77,200}x", 8)]
    public void A_long_repeat_of_a_group_of_one_length_is_exact_with_few_gates(string source, int lanes)
    {
        var (regex, network) = (RegexPattern.Parse(source).Root, new GateNetwork(lanes));
        var ends = new RegexCircuit(network).Build("regex", RegexPlan.Of(regex, Search)).AtNextLane;
        var run = new CircuitRun(network, ends);
        foreach (var rounds in new[] { 76, 77, 130, 131, 199, 200, 201, 210 })
        {
            var half = Enumerable.Range(0, rounds).SelectMany(round => Notation.Bytes(round % 3 == 0 ? "ab" : "cd"));
            byte[] packet = [(byte)'x', .. half, (byte)'x', .. half];
            Assert.Equal(new RegexMatcher(regex).Ends(packet).Found, run.Lanes(packet)[0]);
        }

        Assert.InRange(network.Finish([], ends).Nets.Length, 10, 250);
    }

    /// <summary>Random regexes seldom have strings. These overlap themselves and one another.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Strings_with_one_state_match_as_those_with_many(int lanes)
    {
        var (random, network) = (new SplitMix(5), new GateNetwork(lanes));
        string Text(int most) =>
            string.Concat(Enumerable.Range(0, 3 + random.Below(most)).Select(_ => "abbcc"[random.Below(5)]));
        string[] starts = ["", "^", "c+", "b.{3}", "(?i)a.*"];
        List<RegexNode> regexes =
            [.. starts.SelectMany(_ => starts).Select(start => RegexPattern.Parse(start + Text(3)).Root)];
        var circuit = new RegexCircuit(network, stringBytes: 4);
        var run = new CircuitRun(
            network, [.. regexes.Select(regex => circuit.Build("regex", RegexPlan.Of(regex, Search)).AtNextLane)]);
        var matchers = regexes.ConvertAll(regex => new RegexMatcher(regex));
        var expected = new List<int>();
        foreach (var packet in Enumerable.Range(0, 400).Select(_ => Notation.Bytes(Text(20))))
        {
            Assert.Equal(matchers.Select(matcher => matcher.Ends(packet).Found.ToList()), run.Lanes(packet));
            expected.AddRange(matchers.SelectMany(matcher => matcher.Ends(packet).Found));
        }

        Assert.True(expected.Count > 500);
    }

    [Fact]
    public void Every_class_is_decoded_for_every_byte()
    {
        var network = new GateNetwork(4);
        ByteSet[] sets =
        [
            ByteSet.All, ByteSet.None, ~ByteSet.LineFeed, ByteSet.Word, ~ByteSet.Space,
            .. Enumerable.Range(2, 40).Select(modulus => ByteSet.Where(value => value * value % modulus < modulus / 2)),
        ];
        var run = new CircuitRun(network, [.. sets.Select(set => network.InSet(set))]);

        var members = run.Lanes([.. ByteSet.All.Members]);

        Assert.Equal(sets, members.Select(lanes => ByteSet.Where(lanes.Contains)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(16)]
    public void History_stays_inside_its_packet(int lanes)
    {
        var random = new RandomRegexes(lanes, longestCount: 30);
        foreach (var bytes in Enumerable.Range(1, 20))
        {
            var network = new GateNetwork(lanes);
            var a = network.InSet(ByteSet.Of('a'));
            var run = new CircuitRun(
                network,
                network.Delay(a, bytes),
                network.Streak(a, bytes),
                network.Within(a, bytes),
                network.PositionAtLeast(bytes));
            foreach (var packet in Enumerable.Range(0, 20).Select(_ => random.Subject()))
            {
                bool IsA(int index) => packet.ElementAtOrDefault(index) == 'a';
                Func<int, bool>[] meanings =
                [
                    lane => IsA(lane - bytes),
                    lane => Enumerable.Range(lane + 1 - bytes, bytes).All(IsA),
                    lane => Enumerable.Range(lane + 1 - bytes, bytes).Any(IsA),
                    lane => lane >= bytes,
                ];
                var expected = meanings.Select(holds => Enumerable.Range(0, packet.Length + 1).Where(holds).ToList());
                Assert.Equal(expected, run.Lanes(packet));
            }
        }
    }

    private static List<int> Ends(RegexNode regex, RegexOrigin origin, byte[] packet)
    {
        var cursor = RegexPattern.Parse("(?s)(?<=.)(?=c)").Root;
        var matcher = new RegexMatcher(origin == RegexOrigin.Cursor ? RegexNode.Concat(cursor, regex) : regex);
        var subjects = origin == RegexOrigin.Subject
            ? Enumerable.Range(0, packet.Length).Where(index => index > 0 && packet[index] == 'c')
            : [0];
        return [.. subjects.SelectMany(start => matcher.Ends(packet.AsSpan(start)).Found, (start, end) => start + end)];
    }
}
