namespace RuleFab.Stages.RuleTables.Formats;

/// <summary>
/// What the dispatcher tells a processor of a packet. The low byte has what a rule may ask; where the direction or the
/// phase is not known, both of its bits are set.
/// </summary>
[Flags]
internal enum Facts
{
    None = 0,
    Tcp = 1 << 0,
    Udp = 1 << 1,
    Icmp = 1 << 2,
    OtherTransport = 1 << 3,
    ToServer = 1 << 4,
    ToClient = 1 << 5,
    Established = 1 << 6,
    Unestablished = 1 << 7,

    /// <summary>Suricata sees the same direction and phase. For UDP those depend on its timeouts.</summary>
    Sure = 1 << 8,
    FromServer = 1 << 9,

    /// <summary>It goes to the processor that has its connection's state.</summary>
    Streams = 1 << 10,

    /// <summary>It gives its direction's first sequence number.</summary>
    Restarts = 1 << 11,
    Syn = 1 << 12,
    Closes = 1 << 13,

    /// <summary>It is the first of its direction, in its phase and under these rules.</summary>
    Greets = 1 << 14,

    /// <summary>One of its ports has rules with no key.</summary>
    PortReadsHeader = 1 << 15,
    PortReadsPayload = 1 << 16,

    /// <summary>The link has been held back for too long, so it is only flagged.</summary>
    Shed = 1 << 17,

    Transports = Tcp | Udp | Icmp | OtherTransport,
    Conditions = Transports | ToServer | ToClient | Established | Unestablished,
    HasHeaderRules = Syn | Greets | PortReadsHeader,
}

/// <summary>What the rules ask of the decoders. A core is built for some of it, and its tables ask for some.</summary>
[Flags]
internal enum Needs
{
    None = 0,

    /// <summary>The messages of HTTP, TLS, DNS and SSH are told apart in TCP, as rules on raw bytes need too.</summary>
    Streams = 1 << 0,
    Uri = 1 << 1,
    RequestBody = 1 << 2,
    ResponseBody = 1 << 3,
    SnortUri = 1 << 4,
    SnortHeaders = 1 << 5,
    SnortBody = 1 << 6,
    Dns = 1 << 7,
    Ssh = 1 << 8,
    Hello = 1 << 9,
    Ja3 = 1 << 10,
    Ja3s = 1 << 11,
    Certificates = 1 << 12,

    /// <summary>A certificate's subject and issuer.</summary>
    Names = 1 << 13,

    /// <summary>All that takes code or hardware. The rest only steers what every core has.</summary>
    Decoders = (1 << 14) - 1,
    Serial = 1 << 14,

    /// <summary>The files of a multipart request, which is flagged.</summary>
    Uploads = 1 << 15,
    Tls = 1 << 16,

    /// <summary>Some short key counts from the start of a stream, a message or a body.</summary>
    Positions = 1 << 17,
    Protocol = 1 << 18,
    Encrypted = 1 << 19,
    TwoDecodings = 1 << 20,
}
