namespace RuleFab.Stages.RuleTables.Formats;

/// <summary>The low half of a test's first word, above its buffer. docs/rule-tables.md has each record.</summary>
[Flags]
internal enum TestForm
{
    None = 0,
    FieldBits = 31,

    /// <summary>It reads the raw buffer in which its rule was found.</summary>
    InView = 1 << 5,
    Last = 1 << 6,
    ReadsNothing = 1 << 7,
    DotPrefix = 1 << 8,

    /// <summary>It reads one packet, and no stream goes on behind that.</summary>
    Whole = 1 << 9,

    /// <summary>What it asks may lie outside its buffer.</summary>
    Loose = 1 << 10,
    Sized = 1 << 11,

    /// <summary>It reads only from its key's literal on, so it is the same wherever its buffer starts.</summary>
    Forward = 1 << 12,
}

/// <summary>The low half of a check's first word.</summary>
[Flags]
internal enum CheckForm
{
    ContentCheck = 0,
    RegexCheck = 1,
    LeftCheck = 2,
    TestCheck = 3,
    JumpCheck = 4,
    KeepCheck = 5,
    CheckBits = 7,
    Relative = 1 << 3,
    NoCase = 1 << 4,
    Negated = 1 << 5,

    /// <summary>It counts from the buffer's start.</summary>
    Anchored = 1 << 6,

    /// <summary>Only the occurrence whose key was found is tried, as each other one has a key of its own.</summary>
    Pinned = 1 << 7,
    Windowed = 1 << 8,
    AtEnd = 1 << 9,
    Retried = 1 << 10,

    /// <summary>No later check depends on an earlier one's choice.</summary>
    Cuts = 1 << 11,

    /// <summary>The first operand, or the second, is the place of a number that the rule has kept.</summary>
    FirstKept = 1 << 12,
    SecondKept = 1 << 13,

    /// <summary>It must end before the pinned literal starts.</summary>
    BeforePin = 1 << 14,

    /// <summary>It wants just the bytes of one word at one place, which needs no search.</summary>
    Fixed = 1 << 15,
}

/// <summary>What the table's first word tells, above the <see cref="Needs"/> of its rules.</summary>
[Flags]
internal enum Hints
{
    None = 0,

    /// <summary>Some rule is found by the text of a JA3, and not by its hash.</summary>
    HasJa3Keys = 1 << 24,
}

/// <summary>How a number is read, above its count of bytes and below its shift.</summary>
[Flags]
internal enum ReadingForm
{
    None = 0,
    LittleEndian = 1 << 3,
    FromStart = 1 << 4,
    FromEnd = 1 << 5,
    StopsAtStart = 1 << 6,
}

/// <summary>The outcomes on which a <c>byte_test</c> holds.</summary>
[Flags]
internal enum Outcomes
{
    None = 0,
    IsBelow = 1,
    IsEqual = 2,
    IsAbove = 4,
    Overlaps = 8,
}

/// <summary>The low half of the first word of a guard's test of a number.</summary>
[Flags]
internal enum GuardForm
{
    None = 0,
    OfHeader = 1,
    Measured = 2,
    OfIpv4 = 1 << 8,
    OfIpv6 = 1 << 9,
}

/// <summary>The high half of a DFA state's first word, above its count of ranges.</summary>
[Flags]
internal enum StateForm
{
    None = 0,

    /// <summary>A byte in none of its ranges is left for the record that it names.</summary>
    Continues = 1 << 2,
    Folds = 1 << 3,

    /// <summary>The regex matches if the buffer ends here.</summary>
    EndsWell = 1 << 4,
}

/// <summary>What a processor tells the collector, in a word's low bits. Its number is above the low byte.</summary>
internal enum Report
{
    End,
    Flag,

    /// <summary>A rule's bytes and headers match. The words that follow are its actions.</summary>
    Rule,
    Need,
    Set,
    Unset,

    /// <summary>The bit may have been unset.</summary>
    Cloud,

    /// <summary>The rule gives a result, if its bits allow.</summary>
    Raise,
}

[Flags]
internal enum ReportForm
{
    None = 0,
    Doubt = 1 << 3,
    Drop = 1 << 4,
    Pass = 1 << 5,

    /// <summary>Of a need: the bit must not be set.</summary>
    Negated = Doubt,

    /// <summary>Of a need: Suricata might also see a bit that is set later.</summary>
    Waits = Drop,
}

/// <summary>The lists of entries that are found by a number or a name. A key's salt is below these.</summary>
internal enum Listing
{
    BySource = 64,
    ByDestination,
    ByType,
    ByPortOfSyn,
    ByPort,
    ByPortWithPayload,
    ByEvent,
    NamesInRequests,
    NamesInResponses,
    NamesOfTypes,
}

internal enum Occasion
{
    OnProtocol,
    OnHead,
    OnDns,
    OnSsh,
    OnHello,
    OnKeys,
    OnCertificates,
}
