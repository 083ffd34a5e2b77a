using RuleFab.Rtl;
using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;
using RuleFab.Stages.Flows;
using RuleFab.Stages.RuleTables.Formats;
using Buffer = RuleFab.Stages.RuleTables.Formats.Buffer;

namespace RuleFab.Stages.RuleTables.Firmware;

/// <summary>The names that the firmware shares with the compiler of tables and with the hardware.</summary>
internal static class Constants
{
    public static IEnumerable<KeyValuePair<string, int>> For(TableShape shape) =>
        Formats().Concat(Protocols()).Concat(Addresses(shape)).Select(one => KeyValuePair.Create(one.Name, one.Value));

    private static IEnumerable<(string Name, int Value)> Formats() =>
    [
        .. Of<Aim>(), .. Of<Facts>(), .. Of<Buffer>(), .. Of<TestForm>(), .. Of<CheckForm>(), .. Of<ReadingForm>(),
        .. Of<Outcomes>(), .. Of<GuardForm>(), .. Of<StateForm>(), .. Of<Listing>(), .. Of<Occasion>(),
        .. Of<Needs>("NEEDS_"), .. Of<Hints>(), .. Of<TlsState>("AFTER_"),
        .. Of<KeyKind>().Select(kind => ($"{kind.Name}_KEY", kind.Value)),
        .. Of<Measure>().Select(measure => (measure.Name, 4 * measure.Value)),
        .. Of<FlowReason>("FOR_").Select(reason => (reason.Name, (reason.Value << 8) | (int)Report.Flag)),
        .. MemoryMap.Classes.Select((one, index) => (one.Name, index)),
        ("DOUBT", (int)ReportForm.Doubt),
        ("SALT_OF_DATAGRAMS", Key.OfDatagrams), ("SALT_TO_SERVER", Key.ToServer), ("SALT_TO_CLIENT", Key.ToClient),
        ("POSITIONS", Key.Beyond), ("KEY_BYTES", (int)KeyKind.Long), ("PIECE_BYTES", TableMap.PieceBytes),
        ("RAW_VIEWS", (1 << (int)Buffer.Name) - 1), ("DECODED_FIELDS", -1 << (int)Buffer.Body),
        ("HELLO_FIELDS", Mask(Buffer.ServerName, Buffer.Ja3, Buffer.Ja3Hash)),
        ("LEAF_FIELDS", Mask(Buffer.Subject, Buffer.Issuer, Buffer.Serial)),
        ("CONFIGURATION", TableMap.Configuration), ("DIRECTORY", TableMap.Directory),
        ("REPORT_ALONE", TableMap.RaiseAlone), ("ANY_NUMBER", TableMap.AnyNumber), ("UNBOUNDED", TableMap.Unbounded),
        ("DFA_ENDS", TableMap.DfaEnds), ("PASSES_ON", 1 << 16), ("UNMEASURED", -1),
    ];

    private static IEnumerable<(string Name, int Value)> Protocols() =>
    [
        .. Of<AppProtocols>().Where(one => int.IsPow2(one.Value)).Select(one => (one.Name, int.Log2(one.Value))),
        ("ANY_PROTOCOL", (int)AppProtocols.Any), ("UNTOLD", (int)TableMap.Untold), ("DECODED", (int)TableMap.Decoded),
        ("OVER_UDP", (int)TableMap.OverUdp), ("STARTS_TLS", (int)(AppProtocols.Smtp | AppProtocols.Ftp)),
    ];

    private static IEnumerable<(string Name, int Value)> Addresses(TableShape shape) =>
    [
        .. HeaderLayout.Fields.Select(field => ($"AT_{field.Name.ToUpperInvariant()}", field.Lsb / 8)),
        ("IS_IPV6", 1 << HeaderLayout.Of(BusField.Ipv6).Lsb),
        ("BUFFERS", MemoryMap.Buffers), ("CHOICES", MemoryMap.Choices), ("FIRED", MemoryMap.Fired),
        ("FIRED_END", MemoryMap.FiredEnd), ("KEPT", MemoryMap.Kept), ("MEASURES", MemoryMap.Measures),
        ("NUMBER", MemoryMap.Number), ("SEAM", MemoryMap.Seam), ("LINES", MemoryMap.Lines),
        ("TAILS", MemoryMap.Tails), ("TAILS_BYTES", MemoryMap.TailsBytes), ("POOL", MemoryMap.Pool),
        ("POOL_STRIDE", shape.HeadBytes + MemoryMap.PoolHeader), ("POOL_END", shape.PoolEnd),
        ("HEAD_BYTES", shape.HeadBytes), ("WORK", shape.PoolEnd), ("WORK_END", shape.ScratchBytes),
        ("BUILT", (int)shape.Decoders),
    ];

    private static int Mask(params Buffer[] buffers) => buffers.Sum(buffer => 1 << (int)buffer);

    private static IEnumerable<(string Name, int Value)> Of<T>(string prefix = "")
        where T : struct, Enum =>
        from name in Enum.GetNames<T>()
        where name != "None"
        select (prefix + FirmwareCompiler.NameOf(name).ToUpperInvariant(), (int)(object)Enum.Parse<T>(name));
}
