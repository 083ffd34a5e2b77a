using System.Text;
using RuleFab.Patterns;
using RuleFab.Stages.RuleTables.Formats;

namespace RuleFab.Stages.RuleTables.Tables;

/// <summary>
/// Guesses the chance of some bytes in traffic, from a sample of what protocols always hold. A model wrote the sample
/// from their specifications, and it is fitted to no capture.
/// </summary>
internal static class Commonness
{
    private const int LongestGram = 7;

    /// <summary>The chance of what a sample has at the same place of its start.</summary>
    private const double AtItsPlace = 0.1;

    /// <summary>How the messages of a stream start. Bars stand around hex, as in a rule.</summary>
    private static readonly string[] OfStreams =
    [
        // The hellos and the other records of TLS, and then HTTP and SSH.
        "|1603010200 010001fc 0303|", "|16030100c0 010000|", "|1603010100 01000100|", "|160303005a 020000560303|",
        "|1603030b00 0b000b00 000b00 00050030820500308203|", "|160303014d 0c000149 03001741 04|",
        "|1603030046 10000042 4104|", "|1603030004 0e000000|", "|1403030001 01 1603030028 0000000000000000|",
        "|1703030020 00000000000000 01|", "|1703010020|", "|17030301|", "|150303001a|",
        "GET / HTTP/1.1\r\nHost: www.", "POST /api/v1/", "HTTP/1.1 200 OK\r\nDate: ", "HTTP/1.0 30", "SSH-2.0-OpenSSH_",
        new('\0', Key.Beyond),
    ];

    private static readonly string[] OfDatagrams =
    [
        // DNS: a query, an answer, and multicast.
        "|ffff 0100 0001 0000 0000 0000 03|www|07|example|03|com|00 0001 0001|",
        "|ffff 8180 0001 0001 0000 0001|", "|ffff 8180 0001 0002 0001 0000|", "|0000 8400 0000 0001 0000 0000|",

        // STUN, QUIC, DHCP, SSDP and DTLS.
        "|0001 0000 2112a442|", "|0101 000c 2112a442|", "|0003 0008 2112a442|", "|c0 00000001 08|",
        "|01010600 ffffffff 0000 0000|", "M-SEARCH * HTTP/1.1\r\nHost: 239.255.255.250:1900\r\n", "NOTIFY * HTTP/1.1",
        "|16feff 0000000000000000 00|", new('\0', Key.Beyond),
    ];

    private static readonly string[] Parts =
    [
        // The suites and extensions of a hello.
        "|0020 130113021303 c02bc02fc02cc030 cca9cca8 c009c013c00ac014 009c009d 002f0035 000a 00ff 0100|",
        "|c024c023c028c027 c007c011c012 0033 0039 0032 0038 0016 0013 003c 003d 0067 006b 009e 009f 0005 0004|",
        "|0000 0010 000e 00 000b 0017 0000 ff01 0001 00 000a 0008 0006 001d 0017 0018 0019 000b 0002 0100 0023 0000|",
        "|0010 000e 000c 02|h2|08|http/1.1|0005 0005 0100000000 000d 0012 0010 0403 0804 0401 0503 0805 0501 0806|",
        "|0601 0201 0203 0301 0012 0000 0033 0026 0024 001d 0020 002d 0002 0101 002b 0005 04 0304 0303 0302 0015 00|",
        "|000b 0004 03000102 000f 0001 01|",
        "771,4865-4866-4867-49195-49199-49196-49200-52393-52392-49161-49171-49162-49172-156-157-47-53-10-255,",
        ",0-23-65281-10-11-35-16-5-13-18-51-45-43-27-21,29-23-24-25,0-1-2",

        // A certificate.
        "|a003020102 0210 300d06092a864886f70d01010b0500 300d06092a864886f70d0101050500 300a06082a8648ce3d040302|",
        "|310b3009 0603550406 1302|US|31133011 0603550408 130a|California|31163014 0603550407 0c0d|San Francisco",
        "|31153013 060355040a 130c|DigiCert Inc|31193017 060355040b 1310|Trust Services LLC|3120301e 0603550403 0c|*.",
        "|301e170d|200101000000Z|170d|301231235959Z|30820122 300d06092a864886f70d0101010500 0382010f00 3082010a|",
        "|0282010100 0203010001 a38201 301f0603551d2304183016 8014 301d0603551d0e04160414 300e0603551d0f0101ff0404|",
        "|030205a0 301d0603551d2504163014 06082b06010505070301 06082b06010505070302 300c0603551d130101ff04023000|",
        "|0603551d11 0603551d1f 0603551d20 06082b06010505073001 86|http://ocsp.|06082b06010505073002 0382010100|",
        "Root Certificate Authority, CN=Global Secure Server CA, O=Corporation, OU=Domain Validation, C=US, ST=, L=",

        // DNS's records, and padding.
        "|00 001c 0001 c00c 0001 0001 0000003c 0004 c00c 0005 0001 00000e10 00 0029 1000 00000000 0000|",
        "|03|net|00 03|org|00 02|co|04|_tcp|05|local|00 000c 0001 07|in-addr|04|arpa|00 ffffffff 00000001 01000000|",

        // HTTP's heads.
        "\r\nUser-Agent: Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/1",
        " Mobile Safari/ Firefox/ (Linux; Android (Macintosh; Intel Mac OS X (iPhone; Mozilla/4.0 (compatible; MSIE ",
        "\r\nAccept: */*\r\nAccept: text/html,application/xhtml+xml,application/xml;q=0.9,image/webp,*/*;q=0.8\r\n",
        "\r\nAccept-Encoding: gzip, deflate\r\nAccept-Language: en-US,en;q=0.5\r\nConnection: keep-alive\r\n\r\n",
        "\r\nConnection: close\r\nContent-Type: text/html; charset=utf-8\r\nContent-Length: 0\r\nCookie: id=",
        "\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Type: application/octet-stream\r\n",
        "\r\nContent-Type: application/json\r\nContent-Type: text/plain\r\nContent-Type: image/jpeg\r\nETag: \"",
        "\r\nCache-Control: no-cache, private, max-age=0\r\nPragma: no-cache\r\nReferer: http://www.\r\nExpires: ",
        "\r\nServer: Apache\r\nServer: nginx\r\nLast-Modified: Mon, 01 Jan 2020 00:00:00 GMT\r\nSet-Cookie: ; path=/",
        "\r\nLocation: https://\r\nTransfer-Encoding: chunked\r\nAccept-Ranges: bytes\r\nVary: \r\nAuthorization: ",
        "\r\nHost\r\nUser-Agent\r\nAccept\r\nAccept-Language\r\nAccept-Encoding\r\nReferer\r\nConnection\r\n\r\n",
        "\r\nContent-Type\r\nContent-Length\r\nCookie\r\nCache-Control\r\n\r\nContent-Disposition: form-data; name=\"",
        "/index.html /index.php?id=1&name=&type=&version=.js .css .png .jpg .gif .xml /images/ /static/ HTTP/1.1\r\n",

        // Bodies, names and English.
        "<!DOCTYPE html><html><head><meta content=\"\"><title></title><link rel=\"stylesheet\" href=\"http://",
        "<script type=\"text/javascript\" src=\"\">var a = function(){ return this.length; } document.window.</script>",
        "</head><body><div class=\"\" id=\"\" style=\"width:\"><a href=\"/\"><img src=\"</a></div></body></html>\n",
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?> xmlns=\"http://www.w3.org/ {\"name\":\"value\",\"data\":true,null}",
        "|ffd8ffe00010|JFIF|000101 89|PNG|0d0a1a0a0000000d|IHDRGIF89a|1f8b0800|This program cannot be run in DOS mode",
        "www.google.com api.cloud.net cdn.org mail.co.uk .de .io microsoft.com apple.com amazonaws.com update.service",
        "the and that with for from have not are was you they which their there will would about other into more some",
        "information, user, login, password, error, request, response, client, system, time, file, string, message",
    ];

    private static readonly ILookup<bool, byte[]> StartsByTransport = OfStreams.Concat(OfDatagrams).Index().ToLookup(
        start => start.Index < OfStreams.Length, start => BytesOf(start.Item));

    private static readonly Dictionary<ulong, int> Grams = new(
        (from part in OfStreams.Concat(OfDatagrams).Concat(Parts).Select(BytesOf)
         from length in Enumerable.Range(2, LongestGram - 1)
         from end in Enumerable.Range(length, Math.Max(part.Length + 1 - length, 0))
         select Gram(part, end, length)).CountBy(gram => gram));

    /// <summary>For each byte, the length of the longest piece of the sample that ends with it.</summary>
    public static int[] Echoes(ReadOnlySpan<byte> bytes)
    {
        var echoes = new int[bytes.Length];
        for (var at = 0; at < bytes.Length; at++)
        {
            var length = at == 0 ? 1 : Math.Min(echoes[at - 1] + 1, LongestGram);
            while (length > 1 && !Grams.ContainsKey(Gram(bytes, at + 1, length)))
            {
                length--;
            }

            echoes[at] = length;
        }

        return echoes;
    }

    /// <summary>The chance that the bytes start at a given place. A long echo makes a byte likely.</summary>
    public static double Of(ReadOnlySpan<byte> bytes, ReadOnlySpan<int> echoes)
    {
        var bits = 0.0;
        for (var at = 0; at < bytes.Length; at++)
        {
            bits += Math.Min(echoes[at], at + 1) switch
            {
                _ when at > 1 && bytes[at] == bytes[at - 1] && bytes[at] == bytes[at - 2] => bytes[at] == 0 ? 0.1 : 1,
                1 => Math.Min(BitsOf(bytes[at]) + Math.Min(at, 1), 8),
                2 => BitsOf(bytes[at]) / 1.5,
                3 => 2.5,
                4 => 1,
                _ => 0.25,
            };
        }

        var isGram = bytes.Length is > 1 and <= (int)KeyKind.Middle && echoes[^1] >= bytes.Length;
        var repeats = isGram ? Grams[Gram(bytes, bytes.Length, bytes.Length)] : 1;
        return Math.Pow(2, -Math.Min(bits, 100)) * Math.Sqrt(repeats);
    }

    /// <summary>Whether the sample holds all of it.</summary>
    public static bool IsStock(Pattern literal) =>
        Echoes(literal.Bytes.AsSpan()).Index().All(echo => echo.Item == Math.Min(echo.Index + 1, LongestGram));

    /// <summary>What their chance gains if messages usually have them at this place.</summary>
    public static double AtPlace(ReadOnlySpan<byte> bytes, int place, bool isTcp)
    {
        foreach (var start in StartsByTransport[isTcp])
        {
            if (place + bytes.Length <= start.Length
                && Key.WindowOf(start.AsSpan(place, bytes.Length)) == Key.WindowOf(bytes))
            {
                return AtItsPlace;
            }
        }

        return 0;
    }

    private static double BitsOf(byte value) => (char)AsciiCase.Fold(value) switch
    {
        '\0' => 3,
        '\x01' or ' ' or '.' or 'e' or 't' or 'a' or 'o' or 'i' or 'n' or 's' or 'r' or 'c' => 5,
        'j' or 'q' or 'x' or 'z' => 7,
        <= '\x06' or '\r' or '\n' or '\xff' or (>= '/' and <= '9') or (>= 'a' and <= 'z') => 6,
        <= '~' => 7,
        _ => 8,
    };

    private static ulong Gram(ReadOnlySpan<byte> bytes, int end, int length) =>
        (Key.WindowOf(bytes[(end - length)..end]) << 8) | (uint)length;

    private static byte[] BytesOf(string sample) =>
    [
        .. sample.Split('|').SelectMany((piece, index) => index % 2 == 0
            ? Encoding.ASCII.GetBytes(piece)
            : Convert.FromHexString(piece.Replace(" ", "", StringComparison.Ordinal))),
    ];
}
