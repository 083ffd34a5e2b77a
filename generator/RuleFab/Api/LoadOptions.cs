namespace RuleFab;

/// <summary>How rules are read. Each property is the command line's option of the same name.</summary>
public sealed class LoadOptions
{
    /// <summary><c>contents</c>, the default, <c>fast-patterns</c>, <c>regexes</c> or <c>rules</c>.</summary>
    public string? Match { get; init; }

    /// <summary>The path of a file with address and port variables.</summary>
    public string? Vars { get; init; }

    /// <summary>The dialect of every file, such as <c>yara</c>. By default its content and name tell.</summary>
    public string? Dialect { get; init; }

    /// <summary>The column of patterns in lists that are CSV: a name in the header, or a number from 1.</summary>
    public string? Column { get; init; }

    /// <summary>Longer fast patterns are cut to so many bytes.</summary>
    public int? MaxLength { get; init; }

    /// <summary>Makes a rule that cannot be read a warning, and goes on.</summary>
    public bool SkipInvalid { get; init; }

    /// <summary>
    /// Each packet is evaluated alone, on its raw bytes, with no flows and no fields: by whole rules, and by a core.
    /// </summary>
    public bool PerPacket { get; init; }

    /// <summary>Whether a connection is followed without its handshake. By default each rule's tool tells.</summary>
    public bool? Midstream { get; init; }

    /// <summary>The bytes of each direction of a connection that are reassembled. 0 is no limit.</summary>
    public long? StreamDepth { get; init; }

    /// <summary>The bytes of an HTTP request's body that rules read. 0 is the most that there can be.</summary>
    public long? RequestBodyLimit { get; init; }

    /// <summary>The bytes of an HTTP response's body that rules read. 0 is the most that there can be.</summary>
    public long? ResponseBodyLimit { get; init; }
}
