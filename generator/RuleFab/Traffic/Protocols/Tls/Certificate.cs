using System.Diagnostics.CodeAnalysis;
using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Text;

namespace RuleFab.Traffic.Protocols.Tls;

/// <summary>The fields of an X.509 certificate as Suricata writes them, with a character for each byte.</summary>
/// <remarks>
/// The framework's ASN.1 reader takes the odd certificates of malware, which the platform's loader may refuse.
/// </remarks>
internal sealed record Certificate(string Subject, string Issuer, string Serial, string Fingerprint)
{
    /// <summary>Null if it is malformed.</summary>
    [SuppressMessage("Security", "CA5350", Justification = "Rules name a certificate by its SHA-1.")]
    public static Certificate? Read(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            var fields = new AsnReader(bytes, AsnEncodingRules.BER).ReadSequence().ReadSequence();
            if (fields.PeekTag().TagClass == TagClass.ContextSpecific)
            {
                fields.ReadEncodedValue();
            }

            var serial = ContentOf(fields);
            fields.ReadEncodedValue();
            var issuer = NameOf(fields.ReadSequence());
            fields.ReadEncodedValue();
            var fingerprint = WithColons(SHA1.HashData(bytes.Span)).ToLowerInvariant();
            return new Certificate(NameOf(fields.ReadSequence()), issuer, WithColons(serial), fingerprint);
        }
        catch (AsnContentException)
        {
            return null;
        }
    }

    private static string WithColons(byte[] bytes) => BitConverter.ToString(bytes).Replace('-', ':');

    private static byte[] ContentOf(AsnReader reader)
    {
        var content = reader.PeekContentBytes().ToArray();
        reader.ReadEncodedValue();
        return content;
    }

    /// <summary>Such as <c>C=FR, O=Example, CN=www</c>, in the order of the certificate.</summary>
    private static string NameOf(AsnReader name) => string.Join(", ", Each(name, part =>
        string.Join(" + ", Each(part.ReadSetOf(skipSortOrderValidation: true), set => PairOf(set.ReadSequence())))));

    private static IEnumerable<string> Each(AsnReader items, Func<AsnReader, string> read)
    {
        while (items.HasData)
        {
            yield return read(items);
        }
    }

    private static string PairOf(AsnReader pair)
    {
        var (type, tag) = (pair.ReadObjectIdentifier(), (UniversalTagNumber)pair.PeekTag().TagValue);
        var value = ContentOf(pair);
        value = tag == UniversalTagNumber.BMPString
            ? Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, value)
            : value;
        return $"{ShortNames.GetValueOrDefault(type, $"OID({type})")}={Encoding.Latin1.GetString(value)}";
    }

    /// <summary>Of the types of attributes, by their object identifiers.</summary>
    public static OrderedDictionary<string, string> ShortNames { get; } = new()
    {
        ["2.5.4.3"] = "CN",
        ["2.5.4.4"] = "surname",
        ["2.5.4.5"] = "serialNumber",
        ["2.5.4.6"] = "C",
        ["2.5.4.7"] = "L",
        ["2.5.4.8"] = "ST",
        ["2.5.4.9"] = "streetAddress",
        ["2.5.4.10"] = "O",
        ["2.5.4.11"] = "OU",
        ["2.5.4.12"] = "title",
        ["2.5.4.13"] = "description",
        ["2.5.4.15"] = "businessCategory",
        ["2.5.4.16"] = "postalAddress",
        ["2.5.4.17"] = "postalCode",
        ["2.5.4.41"] = "name",
        ["2.5.4.42"] = "givenName",
        ["2.5.4.43"] = "initials",
        ["2.5.4.46"] = "dnQualifier",
        ["0.9.2342.19200300.100.1.1"] = "uid",
        ["0.9.2342.19200300.100.1.25"] = "DC",
        ["1.2.840.113549.1.9.1"] = "Email",
        ["1.2.840.113549.1.9.2"] = "unstructuredName",
        ["1.3.6.1.4.1.311.60.2.1.1"] = "msJurisdictionLocality",
        ["1.3.6.1.4.1.311.60.2.1.2"] = "msJurisdictionStateOrProvince",
        ["1.3.6.1.4.1.311.60.2.1.3"] = "msJurisdictionCountry",
    };
}
