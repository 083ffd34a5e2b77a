namespace RuleFab.Traffic.Inputs;

/// <summary>How a file came to be read.</summary>
internal enum Provenance
{
    /// <summary>The user gave its path, so a name that belies its content is a mistake.</summary>
    Named,
    StandardInput,
    InFolder,

    /// <summary>If it is an archive itself, it stays closed: archives can nest without end.</summary>
    InArchive,
}
