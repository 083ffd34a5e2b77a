using RuleFab.Streams;
using RuleFab.Tests.Support;

namespace RuleFab.Tests.Streams;

public class PackingTests
{
    private static readonly byte[] Text =
        [.. Enumerable.Range(0, 600).Select(index => (byte)('a' + (index * index % 23)))];

    public static TheoryData<string> Packers =>
    [
        "gzip", "zstd", "zstd -19 --no-check", "pzstd", "lz4", "lz4 -BD -BX", "bzip2", "xz", "xz --check=sha256",
        "xz --check=crc32 -T2 --block-size=200",
    ];

    [Theory]
    [MemberData(nameof(Packers))]
    public async Task Files_may_be_joined(string packer)
    {
        var packed = await Programs.Pipe(Text, packer);

        Assert.Equal(Text, Unpack(packed));
        Assert.Equal([.. Text, .. Text], Unpack([.. packed, .. packed]));
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("bzip2")]
    [InlineData("xz")]
    public async Task A_file_may_be_padded_with_zeros(string packer) =>
        Assert.Equal(Text, Unpack([.. await Programs.Pipe(Text, packer), .. new byte[10_000]]));

    [Theory]
    [MemberData(nameof(Packers))]
    public async Task A_file_that_is_cut_anywhere_says_so(string packer)
    {
        var packed = await Programs.Pipe(Text, packer);

        // The first 12 bytes of pzstd's file are a whole frame.
        for (var length = 13; length < packed.Length; length++)
        {
            Assert.Throws<EndOfStreamException>(() => Unpack(packed[..length]));
            Assert.Throws<EndOfStreamException>(() => Unpack([.. packed, .. packed[..length]]));
        }
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("zstd")]
    [InlineData("lz4")]
    [InlineData("bzip2")]
    [InlineData("xz")]
    public async Task A_changed_bit_never_gives_other_bytes(string packer)
    {
        var packed = await Programs.Pipe(Text, packer);
        for (var index = Packing.MagicLength; index < packed.Length; index++)
        {
            packed[index] ^= 4;
            var failure = Record.Exception(() => Assert.Equal(Text, Unpack(packed)));
            Assert.True(failure is null or InvalidDataException or EndOfStreamException, $"At {index}: {failure}");
            packed[index] ^= 4;
        }
    }

    [Theory]
    [InlineData("bzip2")]
    [InlineData("lz4")]
    public async Task The_start_of_a_large_block_can_be_looked_at_before_the_file_is_read(string packer)
    {
        var noise = new byte[5 << 20];
        new Random(1).NextBytes(noise);
        var packed = await Programs.Pipe(noise, packer);
        using var file = new PeekableStream(new MemoryStream(packed));

        Assert.Equal(noise[..4], Packing.Of(packed)!.Peek(file, 4).ToArray());
        Assert.Equal(packed, ReadAll(file));
    }

    [Fact]
    public void A_text_that_starts_like_bzip2_is_not_packed() => Assert.Null(Packing.Of("BZh9 is a word"u8));

    private static byte[] Unpack(byte[] packed) =>
        ReadAll(Packing.Of(packed)!.Open(new PeekableStream(new MemoryStream(packed))));

    private static byte[] ReadAll(Stream stream)
    {
        var all = new MemoryStream();
        stream.CopyTo(all);
        return all.ToArray();
    }
}
