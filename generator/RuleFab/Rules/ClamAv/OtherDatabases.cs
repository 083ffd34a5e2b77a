using RuleFab.Rules.Files;

namespace RuleFab.Rules.ClamAv;

/// <summary>The files of a ClamAV database folder that hold no byte patterns.</summary>
internal static class OtherDatabases
{
    public const string Hashes = "hashes of whole files or sections";

    private static readonly (string Content, string[] Extensions)[] Kinds =
    [
        (Hashes, [".hdb", ".hdu", ".hsb", ".hsu", ".mdb", ".mdu", ".msb", ".msu", ".imp"]),
        ("hashes of files known to be clean", [".fp", ".sfp"]),
        ("signatures on the metadata of archives", [".cdb", ".zmd", ".rmd"]),
        ("lists of phishing addresses", [".pdb", ".gdb", ".wdb"]),
        ("icon signatures", [".idb"]),
        ("certificates", [".crb"]),
        ("bytecode", [".cbc"]),
        ("file type definitions", [".ftm"]),
        ("archive passwords", [".pwdb"]),
    ];

    public static IEnumerable<string> Extensions => Kinds.SelectMany(kind => kind.Extensions);

    /// <summary>What a file of this name holds, or null if it is none of these.</summary>
    public static string? ContentOf(string name) =>
        Array.Find(Kinds, kind => kind.Extensions.Contains(FileNames.Extension(name))).Content;
}
