using System.Globalization;
using RuleFab.Diagnostics;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rules.Files;
using RuleFab.Rules.Projects;
using RuleFab.Rules.Text;

namespace RuleFab.Cores.Choosing;

/// <summary>The devices that can be named: a user's own, and then those that are built in.</summary>
internal sealed record DeviceTable(ImmutableArray<Device> Devices)
{
    private const string Resource = "devices.yaml";
    private const long MostOfAResource = 1_000_000_000;

    private static readonly Lazy<ImmutableArray<Device>> BuiltIn = new(() =>
    {
        using var text = new MemoryStream();
        using var resource = typeof(DeviceTable).Assembly.GetManifestResourceStream(Resource)!;
        resource.CopyTo(text);
        return Parse(new SourceText(Resource, text.ToArray()));
    });

    /// <param name="path">A user's file, if there is one. Its devices replace those of the same name.</param>
    public static DeviceTable Load(string? path) => new(
        [.. (path is null ? [] : Parse(TextFile.Read(path))).UnionBy(BuiltIn.Value, device => Key(device.Name))]);

    /// <summary>Takes a device's name, its end (<c>hx8k</c>), or a whole part that begins with it.</summary>
    public Device Find(Choice choice)
    {
        var key = Key(choice.Text);
        var whole = Devices.Where(device => key.StartsWith(Key(device.Name), StringComparison.Ordinal))
            .MaxBy(device => device.Name.Length);
        if (whole is not null && key == Key(whole.Name))
        {
            return whole;
        }

        // A further digit makes another device: an ep4ce220 is no package of the ep4ce22.
        if (whole is not null && Device.IsPlain(choice.Text) && IsPartOf(whole, choice.Text))
        {
            return whole with { Part = PartName.Of(whole, choice) };
        }

        return Devices.Where(device => Key(device.Name) == $"{device.Family}{key}").ToList() is [var only]
            ? only
            : throw Unknown(choice);
    }

    private static bool IsPartOf(Device device, string text)
    {
        var letters = text.Index().Where(one => char.IsAsciiLetterOrDigit(one.Item));
        var (at, last) = letters.ElementAt(Key(device.Name).Length - 1);
        return !(char.IsAsciiDigit(last) && char.IsAsciiDigit(text[at + 1]));
    }

    private static string Key(string name) =>
        string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    private static ImmutableArray<Device> Parse(SourceText text)
    {
        var errors = new DiagnosticBag();
        var keys = new YamlKeys(YamlValue.Parse(text), errors);
        var names = new HashSet<string>();
        ImmutableArray<Device> devices = [.. keys.Items("devices").Select(item => Read(item, names, errors))];
        keys.RefuseOthers();
        return errors.Errors.Any()
            ? throw new BadInputException(errors.Errors.OrderBy(error => error.Location?.Line))
            : devices;
    }

    private static Device Read(YamlValue item, HashSet<string> names, DiagnosticBag errors)
    {
        var keys = new YamlKeys(item, errors);
        T? Required<T>(string key, Func<ProjectValue, T> parse)
        {
            if (item is YamlValue.Mapping mapping && mapping[key] is null)
            {
                var remedy = "a device needs name, family, luts, ffs and block_rams";
                errors.Error("missing-key", item.Location, $"this device has no '{key}'", remedy);
            }

            return keys.Parse(key, parse).FirstOrDefault();
        }

        var device = new Device(
            Required("name", value => names.Add(Key(value.Text)) ? Plain(value) : throw Twice(value)) ?? "",
            Required("family", FamilyOf) ?? "",
            Required("luts", value => Count(value, least: 1)),
            Required("ffs", value => Count(value, least: 1)),
            Required("block_rams", value => Count(value, least: 0)),
            keys.Parse("series", Plain).FirstOrDefault(),
            keys.Parse("part", Plain).FirstOrDefault(),
            keys.Parse("clock_mhz", value => (double?)Quantity.Megahertz(new(value.Text, value.Location)))
                .FirstOrDefault());
        var ultraRams = keys.Parse("ultra_rams", value => UltraRams(value, device.Family)).FirstOrDefault();
        keys.RefuseOthers();
        return device with { UltraRams = ultraRams };
    }

    private static long UltraRams(ProjectValue value, string family) =>
        Count(value, least: 0) is var count && (count == 0 || family is UltraRam.Family or "")
            ? count
            : throw new BadInputException(
                "bad-value",
                value.Location,
                $"the family {family} has no UltraRAM",
                $"leave ultra_rams out, or use the family {UltraRam.Family}");

    private static string Plain(ProjectValue value) => Device.IsPlain(value.Text)
        ? value.Text
        : throw Bad(value, "a name", "use up to 64 letters, digits, blanks and . _ + -");

    private static string FamilyOf(ProjectValue value)
    {
        List<string> names = [.. Fabric.All.Select(fabric => fabric.Name)];
        return names.Find(name => name.Equals(value.Text, StringComparison.OrdinalIgnoreCase))
            ?? throw Bad(value, "a family", Misspelling.Suggest(value.Text, names));
    }

    /// <summary>Data sheets part their thousands with commas.</summary>
    private static long Count(ProjectValue value, int least) =>
        long.TryParse(value.Text, NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out var count)
        && count >= least
        && count <= MostOfAResource
            ? count
            : throw Bad(value, "a count", $"write a whole number from {least} to {Wording.Number(MostOfAResource)}");

    private static BadInputException Bad(ProjectValue value, string what, string remedy) =>
        new("bad-value", value.Location, $"{Wording.Quote(value.Text)} is not {what}", remedy);

    private static BadInputException Twice(ProjectValue name) =>
        new("repeated-device", name.Location, $"{Wording.Quote(name.Text)} is given twice", "keep one");

    private BadInputException Unknown(Choice choice)
    {
        var key = Key(choice.Text);
        List<string> similar =
        [
            .. from device in Devices
               where key.Length > 0 && (device.Family == key || Key($"{device.Series}{device.Name}").Contains(key))
               select device.Name,
        ];
        var nearest = Misspelling.Nearest(choice.Text.ToLowerInvariant(), Devices.Select(device => device.Name));
        var guess = similar.Count > 0 ? $"name one of {string.Join(", ", similar)}. "
            : nearest is null ? ""
            : $"did you mean '{nearest}'? ";
        return new BadInputException(
            "unknown-device",
            choice.Location,
            $"there is no device {Wording.Quote(choice.Text)}",
            $"{guess}'rulefab devices' lists them all, and --device-file FILE adds your own");
    }
}
