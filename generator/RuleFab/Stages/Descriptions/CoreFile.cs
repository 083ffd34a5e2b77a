using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Serialization;

namespace RuleFab.Stages.Descriptions;

[JsonConverter(typeof(SnakeCaseEnum<FileRole>))]
internal enum FileRole
{
    Rtl,
    Table,
    Testbench,
    Vectors,
    Driver,
    Update,
    Vendor,
    Rules,
    Other,
}

internal sealed record CoreFile(string Path, FileRole Role, string Text)
{
    private byte[]? original;

    /// <summary>A copy of a user's file keeps its bytes, which need not be UTF-8.</summary>
    public static CoreFile Copy(string path, FileRole role, byte[] bytes) =>
        new(path, role, Encoding.UTF8.GetString(bytes)) { original = bytes };

    public byte[] ToBytes() => original ?? Encoding.UTF8.GetBytes(Text);

    /// <summary>Blind to line ends, which Git may change on checkout.</summary>
    public static string Digest(string text) => Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes(text.Replace("\r\n", "\n", StringComparison.Ordinal))));
}
