namespace RuleFab.Stages.RuleTables.Formats;

/// <summary>The buffers that a processor binds. Protocols share numbers, as a rule's guard tells them apart.</summary>
internal enum Buffer
{
    /// <summary>The first five are views of the raw bytes. This one is a packet's payload.</summary>
    Packet,

    /// <summary>The stream since the other side last spoke between two messages.</summary>
    Stream,
    Message,
    Body,
    Certificate,

    /// <summary>A host, a question or a server name. A dot stands before it.</summary>
    Name,

    /// <summary>No buffer: it says that a message's <see cref="Rules.Model.Measure"/>s are known.</summary>
    Numbers,
    Start,
    Headers,
    RawHeaders,
    RawHost,
    Names,
    Uri,
    SnortUri,
    SnortHeaders,
    SnortCookie,
    SnortBody,
    Line,
    FirstWord,
    SecondWord,
    ThirdWord,
    Connection,
    Cookie,
    ContentLength,
    ContentType,
    TransferEncoding,
    ContentEncoding,

    /// <summary>In a response, its <c>Server</c>.</summary>
    UserAgent,

    /// <summary>In a response, its <c>Location</c>.</summary>
    Referer,
    Accept,
    AcceptEncoding,
    AcceptLanguage,

    Host = Name,
    Query = Name,
    ServerName = Name,
    Ja3 = Names,
    Ja3Hash = SnortBody,
    Subject = SnortUri,
    Issuer = SnortHeaders,
    Serial = SnortCookie,
    SshVersion = Names,
    SshSoftware = Uri,
}
