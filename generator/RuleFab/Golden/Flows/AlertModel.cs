using System.Collections.Concurrent;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Flows;
using RuleFab.Traffic.Flows;

namespace RuleFab.Golden.Flows;

/// <summary>
/// Snort and Suricata rules, ready to be evaluated on flows. It keeps nothing of any traffic, so any number of scans
/// may share it. Each sieve is made when traffic first needs it.
/// </summary>
internal sealed class AlertModel
{
    private readonly ConcurrentDictionary<(Transport, bool IsReassembled), Sieve> packetSieves = [];
    private readonly ConcurrentDictionary<Side, Sieve> streamSieves = [];
    private readonly ConcurrentDictionary<(AppProtocols, Side), Sieve> messageSieves = [];

    public AlertModel(ImmutableArray<FlowRule> rules, FlowSettings settings)
    {
        Settings = settings;
        ImmutableArray<Signature> all =
        [
            .. rules.Index().OrderBy(one => one.Item.Order).SelectMany(one => one.Item.Readings.Select(logic =>
                new Signature(one.Index, one.Item, logic, settings.Midstream ?? !one.Item.IsSuricatas))),
        ];
        (Signatures, Needs) = (all.RemoveAll(signature => !signature.Rule.CanFire), new Needs(all));
        PicksUpMidway = Signatures.Any(signature => signature.PicksUpMidway);
        OnProtocolAlone = [.. Enumerable.Range(0, Signatures.Length).Where(place => Signatures[place] is
        {
            Logic: { Protocols: not AppProtocols.Any, Tests.Length: 0, Measures.Length: 0 },
            Rule.Scope: not Scope.Packet,
        })];
    }

    public FlowSettings Settings { get; }

    /// <summary>In the order of evaluation.</summary>
    public ImmutableArray<Signature> Signatures { get; }

    public Needs Needs { get; }

    public bool PicksUpMidway { get; }

    /// <summary>The places of those that can fire as soon as a flow's protocol is told.</summary>
    public ImmutableArray<int> OnProtocolAlone { get; }

    public Sieve OfPackets(Transport transport, bool isReassembled) =>
        packetSieves.GetOrAdd((transport, isReassembled), PacketSieve, Signatures);

    /// <summary>Most rules on raw bytes take any protocol, so all protocols share it.</summary>
    public Sieve OfStreams(Side side) => streamSieves.GetOrAdd(side, StreamSieve, Signatures);

    public Sieve OfMessages(AppProtocols protocol, Side side) =>
        messageSieves.GetOrAdd((protocol, side), MessageSieve, Signatures);

    /// <summary>To Suricata a fragment keeps its protocol, so the sieve of other transports has all rules.</summary>
    private static Sieve PacketSieve((Transport Transport, bool IsReassembled) key, ImmutableArray<Signature> all) =>
        new(all, one => one.Messages == AppProtocols.None
            && (one.Logic.Header.Transports.HasFlag(key.Transport)
                || (key.Transport, one.NeedsPayload) is (Transport.Other, false))
            && !(key.IsReassembled && one.ReadsStream && one.Rule.Scope != Scope.Both));

    private static Sieve StreamSieve(Side side, ImmutableArray<Signature> all) =>
        new(all, one => one.ReadsStream && one.Logic.Directions.HasFlag(side.Direction()));

    private static Sieve MessageSieve((AppProtocols Protocol, Side Side) key, ImmutableArray<Signature> all) =>
        new(all, one => one.Messages == key.Protocol && one.Logic.Directions.HasFlag(key.Side.Direction()));
}
