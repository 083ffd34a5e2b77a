using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Syntax;

namespace RuleFab.Rules.Snort.Semantics;

/// <summary>Reads the options that test a packet's headers and its flow, as one tool does.</summary>
internal sealed class HeaderChecks(Tools tool)
{
    private const string TcpFlagLetters = "FSRPAUEC";
    private const string FragmentLetters = "MDR";

    /// <summary>Null if the option is of another kind.</summary>
    public IEnumerable<Check>? Read(SnortOption option) => option.Keyword switch
    {
        "dsize" => [new Check.Size(Arguments.Range(option, Text(option), 32, tool))],
        "ip_proto" => [ReadProtocol(option)],

        // It narrows the addresses of the header.
        "l3_proto" => [],
        "ttl" => [Field(option, PacketField.Ttl, 8)],
        "tos" => [ReadTos(option)],
        "id" => [Field(option, PacketField.IpId, 16)],
        "fragoffset" => [ReadFragmentOffset(option)],
        "seq" or "tcp.seq" => [Field(option, PacketField.TcpSequence, 32)],
        "ack" or "tcp.ack" => [Field(option, PacketField.TcpAcknowledgment, 32)],
        "window" or "tcp.window" => [Field(option, PacketField.TcpWindow, 16)],
        "itype" => [Field(option, PacketField.IcmpType, 8)],
        "icode" => [Field(option, PacketField.IcmpCode, 8)],
        "icmp_id" => [Field(option, PacketField.IcmpId, 16)],
        "icmp_seq" => [Field(option, PacketField.IcmpSequence, 16)],
        "flags" or "tcp.flags" => [ReadBits(option, PacketField.TcpFlags, TcpFlagLetters)],
        "fragbits" => [ReadBits(option, PacketField.FragmentBits, FragmentLetters)],
        "ipopts" => [ReadIpOption(option)],
        "sameip" => [new Check.SameAddress()],
        "flow" => Arguments.Split(option).Select(word => ReadFlow(option, word)).OfType<Check>(),
        _ => null,
    };

    private static string Text(SnortOption option) => option.Argument.Trim('"', ' ');

    private Check Field(SnortOption option, PacketField field, int bits) =>
        Arguments.Masked(Text(option), field, bits)
        ?? (Check)new Check.FieldIn(field, Arguments.Range(option, Text(option), bits, tool));

    /// <summary>Snort counts bytes, and Suricata the header's own units.</summary>
    private Check.FieldIn ReadFragmentOffset(SnortOption option)
    {
        const uint Unit = 8;
        var written = Arguments.Range(option, Text(option), 16, tool);
        var units = tool == Tools.Suricata
            ? written.Ranges
            : written.Ranges.Select(bytes => new ValueRange((bytes.First + Unit - 1) / Unit, bytes.Last / Unit));
        return new Check.FieldIn(
            PacketField.FragmentOffset,
            ValueSet.Of(units.Where(range => range.First <= range.Last)).Intersect(ValueSet.All(13)));
    }

    /// <summary>Suricata writes its hex as <c>x04</c>.</summary>
    private Check.FieldIn ReadTos(SnortOption option)
    {
        var (text, value) = (Text(option), Text(option).TrimStart('!', ' '));
        var usual = value is ['x' or 'X', ..] ? $"{text[..^value.Length]}0{value}" : text;
        return new Check.FieldIn(PacketField.Tos, Arguments.Range(option, usual, 8, tool));
    }

    private Check.FieldIn ReadProtocol(SnortOption option)
    {
        var (text, name) = (Text(option), Text(option).TrimStart('!', '<', '>', '=', ' '));
        var numbered = ProtocolNames.NumberOf(name) is { } number ? $"{text[..^name.Length]}{number}" : text;
        return new Check.FieldIn(PacketField.Protocol, Arguments.Range(option, numbered, 8, tool));
    }

    /// <summary>Letters and a mode, and after a comma the letters of bits that are cleared first.</summary>
    private Check ReadBits(SnortOption option, PacketField field, string letters)
    {
        var parts = Arguments.Split(option);
        var mode = string.Concat(parts[0].Where("+*!".Contains));
        var listed = Bits(string.Concat(parts[0].Where(letter => !"+*!".Contains(letter))));
        var seen = ((1 << letters.Length) - 1) & ~(parts.Length > 1 ? Bits(parts[1]) : 0);
        return mode switch
        {
            _ when parts.Length > 2 => throw Malformed(),
            "" or "+" when (listed & ~seen) != 0 => new Check.FieldIn(field, ValueSet.Empty),
            "" => new Check.FieldBits(field, seen, listed),
            "+" when (field, tool) is (PacketField.FragmentBits, Tools.Snort3) && int.PopCount(listed) > 1 =>
                new Check.FieldBits(field, listed, 0, Negated: true),
            "+" => new Check.FieldBits(field, listed, listed),
            "!" when tool == Tools.Suricata && int.PopCount(listed) != 1 => (listed & ~seen) != 0
                ? new Check.FieldIn(field, ValueSet.All(letters.Length))
                : new Check.FieldBits(field, listed == 0 ? seen : listed, listed, Negated: true),
            "*" or "!" => new Check.FieldBits(field, listed & seen, 0, Negated: mode == "*"),
            _ => throw Malformed(),
        };

        int Bits(string text) => text.Length == 0 ? throw Malformed() : text.ToUpperInvariant()
            .Select(letter => field != PacketField.TcpFlags ? letter : letter switch
            {
                '1' => 'C',
                '2' => 'E',
                '0' or 'N' => ' ',
                _ => letter,
            })
            .Where(letter => letter != ' ')
            .Aggregate(0, (bits, x) => letters.Contains(x) ? bits | (1 << letters.IndexOf(x)) : throw Malformed());

        BadInputException Malformed() =>
            Arguments.Malformed(option, $"letters of {letters}, with at most one of +, * and !");
    }

    private static Check.FieldBits ReadIpOption(SnortOption option)
    {
        var wanted = Text(option).ToLowerInvariant() switch
        {
            "eol" => IpOptions.EndOfList,
            "nop" => IpOptions.NoOperation,
            "rr" => IpOptions.RecordRoute,
            "ts" => IpOptions.Timestamp,
            "sec" => IpOptions.Security,
            "esec" => IpOptions.ExtendedSecurity,
            "lsrr" => IpOptions.LooseRoute,
            "lsrre" => IpOptions.LooseRouteVariant,
            "ssrr" => IpOptions.StrictRoute,
            "satid" => IpOptions.StreamId,
            "any" => IpOptions.Any,
            _ => throw Arguments.Malformed(option, "rr, eol, nop, ts, sec, esec, lsrr, lsrre, ssrr, satid or any"),
        };
        return new Check.FieldBits(PacketField.IpOptions, (int)wanted, 0, Negated: true);
    }

    /// <summary>As in Snort, a direction fails only on a packet that is known to go the other way.</summary>
    private Check? ReadFlow(SnortOption option, string word) => word.ToLowerInvariant() switch
    {
        "to_server" or "from_client" => Flow(FlowState.ToClient, isSet: false),
        "to_client" or "from_server" => Flow(FlowState.ToServer, isSet: false),
        "established" => Flow(FlowState.Established, isSet: true),
        "not_established" when tool == Tools.Suricata =>
            new Check.Unevaluated(Caveat.Host("to Suricata the ACK that ends a handshake is not yet established")),
        "not_established" => Flow(FlowState.Established, isSet: false),
        "stateless" or "no_stream" or "no_frag" or "" => null,
        "only_stream" or "only_frag" => new Check.Unevaluated(OptionCaveats.Reassembled),
        _ => throw Arguments.Malformed(option, "words such as to_server, to_client, established and stateless"),
    };

    private static Check.FieldBits Flow(FlowState bit, bool isSet) =>
        new(PacketField.Flow, (int)bit, isSet ? (int)bit : 0);
}
