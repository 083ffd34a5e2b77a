using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using RuleFab.Engines;
using RuleFab.Patterns;

namespace RuleFab.Stages.Control;

/// <summary>
/// A reloadable core at one time: its hardware, what its tables hold, and the registers that name both.
/// </summary>
/// <param name="Hardware">Its sizes, the present choice, and the codes of its regexes.</param>
/// <param name="Codes">The longest pattern of each code.</param>
/// <param name="Fingerprint">A hash of the engine, settings and sizes. Language and name play no part.</param>
/// <param name="State">A hash of the fingerprint and of every set of codes that it has held.</param>
/// <param name="Epoch">The number of changes to its codes so far. The hardware keeps the low bits.</param>
internal sealed record Revision(
    Loadable Hardware, ImmutableSortedDictionary<int, Pattern> Codes, uint Fingerprint, uint State, long Epoch)
{
    public static Revision First(
        string engineAndWidth,
        IEnumerable<KeyValuePair<string, string>> settings,
        Loadable hardware,
        ImmutableSortedDictionary<int, Pattern> codes)
    {
        var fingerprint = Hash(
        [
            engineAndWidth,
            .. settings.Select(setting => $"{setting.Key}={setting.Value}"),
            .. hardware.Geometry.Select(size => $"{size.Key}={size.Value}"),
        ]);
        return new Revision(hardware, codes, fingerprint, Hash(fingerprint, codes, hardware), Epoch: 0);
    }

    public static uint Hash(uint earlier, ImmutableSortedDictionary<int, Pattern> codes, Loadable hardware) => Hash(
    [
        $"{earlier}",
        .. codes.Select(code => $"{code.Key} {code.Value.Hex} {code.Value.NoCase}"),
        .. hardware.Regexes.Select(code => $"{code.Key} {code.Value}"),
        .. new[] { hardware.Contents }.OfType<string>(),
    ]);

    public static uint Hash(IEnumerable<string> lines) =>
        BinaryPrimitives.ReadUInt32BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))));
}
