using RuleFab.Rules.Model;

namespace RuleFab.Stages.RuleTables.Formats;

/// <summary>The places and the special values of the rule table. Its addresses count words of 32 bits.</summary>
internal static class TableMap
{
    /// <summary>What rules need, the protocols that flag a flow, a body's limit, and the slots' mask.</summary>
    public const int Configuration = 0;

    /// <summary>The addresses of the slots, of the signatures of clients and of servers, and of DNS's ports.</summary>
    public const int Directory = 4;

    /// <summary>The actions of a rule that has no bits.</summary>
    public const int RaiseAlone = 8;

    /// <summary>A fetch gives so many words, from any address.</summary>
    public const int FetchedWords = 4, PieceBytes = 4 * FetchedWords;

    /// <summary>An address shares its word with a byte.</summary>
    public const int MostWords = 1 << 24;

    /// <summary>In a list by number, the entries for every number.</summary>
    public const int AnyNumber = 1 << 16;

    /// <summary>As an entry's bound: its literal may lie anywhere.</summary>
    public const int Unbounded = 255;

    /// <summary>As a DFA's target: no match. Those above it are matches, and 0 is the same state.</summary>
    public const int DfaEnds = 0xff00;

    public const int PortIndexBits = 11;

    public const AppProtocols Untold = AppProtocols.Unknown | AppProtocols.Failed;
    public const AppProtocols Decoded = AppProtocols.Http | AppProtocols.Tls | AppProtocols.Dns | AppProtocols.Ssh;

    /// <summary>What a datagram may be, if it is no DNS.</summary>
    public const AppProtocols OverUdp = Untold | AppProtocols.BittorrentDht | AppProtocols.Dhcp | AppProtocols.Tftp
        | AppProtocols.Krb5 | AppProtocols.Ntp | AppProtocols.Snmp | AppProtocols.Quic | AppProtocols.Ike
        | AppProtocols.Nfs | AppProtocols.Sip | AppProtocols.Dcerpc;

    /// <summary>Where the table of ports says whether one has rules with no key.</summary>
    public static int IndexOf(int port, bool isUdp) =>
        (isUdp ? 1 << PortIndexBits : 0) | ((port ^ (port >> PortIndexBits)) & ((1 << PortIndexBits) - 1));
}
