using System.Runtime.InteropServices;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Models;
using RuleFab.Stages.RuleTables.Tables;

namespace RuleFab.Tests.Stages.RuleTables;

public class TablePartTests
{
    /// <summary>From the test suite of RFC 1321.</summary>
    [Fact]
    public void The_digest_of_abc_is_MD5s()
    {
        var md5 = new Md5Unit();
        byte[] block = [.. "abc"u8, 0x80, .. new byte[52], 24, .. new byte[7]];

        Array.ForEach(block, md5.Absorb);
        md5.Digest();

        Assert.Equal(
            "900150983cd24fb0d6963f7d28e17f72", Convert.ToHexStringLower(MemoryMarshal.AsBytes(md5.State.AsSpan())));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(4)]
    public void A_full_filter_passes_all_its_keys_and_as_few_others_as_its_fingerprint_allows(int bytes)
    {
        const int AddressBits = 12, PrintBits = 8, Others = 100_000;
        var random = new Random(1);
        Key Next(int _) => Key.In((ulong)random.NextInt64(), (KeyKind)bytes, Key.ToServer);
        List<Key> keys = [.. Enumerable.Range(0, XorFilter.CapacityOf(AddressBits)).Select(Next)];

        var filter = new XorFilter(keys, AddressBits, PrintBits);

        Assert.All(keys, key => Assert.True(filter.Passes(key)));
        Assert.InRange(Enumerable.Range(0, Others).Select(Next).Count(filter.Passes), 1, 2 * (Others >> PrintBits));
    }
}
