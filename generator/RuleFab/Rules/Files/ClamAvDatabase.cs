using System.Security.Cryptography;
using System.Text;

namespace RuleFab.Rules.Files;

/// <summary>A .cvd, .cld or .cud: a header, and then a tar archive, gzipped or not, with no closing blocks.</summary>
/// <remarks>So only the list of files in its .info member tells whether it is whole.</remarks>
internal static class ClamAvDatabase
{
    private const int HeaderBytes = 512;

    /// <summary>The .info file starts with the same words, but has lines.</summary>
    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("ClamAV-VDB:"u8) && !bytes[..Math.Min(bytes.Length, HeaderBytes)].Contains((byte)'\n');

    public static IEnumerable<ArchiveMember> Members(string name, byte[] bytes, ReadBudget budget)
    {
        var content = Archive.Unpacked(bytes, Math.Min(bytes.Length, HeaderBytes));
        Dictionary<string, string>? awaited = null;
        foreach (var member in Archive.TarMembers(name, content, budget, isClosed: false))
        {
            if (awaited is null && member is { Read: { } info } && FileNames.Extension(member.Path) == ".info")
            {
                awaited = Digests(info());
            }
            else if (awaited is not null && awaited.Remove(member.Path, out var digest) && member.Read is { } read)
            {
                yield return member with { Read = () => Checked(member.Path, read(), digest) };
            }
            else
            {
                yield return member;
            }
        }

        if (awaited is not { Count: 0 })
        {
            throw new InvalidDataException($"it lacks {awaited?.Keys.First() ?? "its .info file"}");
        }
    }

    /// <summary>Each file has a line <c>name:size:sha256</c>.</summary>
    private static Dictionary<string, string> Digests(byte[] info) => Encoding.UTF8.GetString(info)
        .Split('\n', StringSplitOptions.TrimEntries)
        .Select(line => line.Split(':'))
        .Where(fields => fields is [_, _, { Length: 2 * SHA256.HashSizeInBytes }])
        .ToDictionary(fields => fields[0], fields => fields[2]);

    private static byte[] Checked(string path, byte[] data, string digest) =>
        Convert.ToHexString(SHA256.HashData(data)).Equals(digest, StringComparison.OrdinalIgnoreCase)
            ? data
            : throw new InvalidDataException($"the checksum of {path} is wrong");
}
