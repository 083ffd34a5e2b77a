using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace RuleFab.Engines;

/// <summary>One setting of a settings record, as the command line, the project file and the manual see it.</summary>
internal sealed class Setting
{
    private const int MostListed = 5;

    private static readonly ConcurrentDictionary<Type, ImmutableArray<Setting>> Declared = new();

    private readonly PropertyInfo property;
    private readonly SettingAttribute declaration;

    private Setting(PropertyInfo property, SettingAttribute declaration) =>
        (this.property, this.declaration) = (property, declaration);

    public string Key => field ??= JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);

    public string Help => declaration.Help;

    /// <inheritdoc cref="SettingAttribute.Formerly"/>
    public string? Formerly => declaration.Formerly;

    /// <summary>The values that it takes, in words.</summary>
    public string Range =>
        IsAnyNumber ? $"{declaration.Min} to {declaration.Max}"
        : declaration.IsPowerOfTwo && Choices.Count() > MostListed
            ? $"a power of two from {declaration.Min} to {declaration.Max}"
        : string.Join(", ", Choices.Select(Format));

    private bool IsAnyNumber => property.PropertyType == typeof(int) && !declaration.IsPowerOfTwo;

    private IEnumerable<object> Choices =>
        property.PropertyType == typeof(bool) ? [true, false]
        : declaration.IsPowerOfTwo ? Enumerable.Range(0, 31).Select(power => 1 << power).Where(IsInRange).Cast<object>()
        : Enum.GetValues(property.PropertyType).Cast<object>();

    /// <summary>A key as a user may write it, in its own spelling.</summary>
    public static string KeyOf(string written) => written.Trim().Replace('-', '_');

    /// <summary>The settings of a record, in the order of their declaration.</summary>
    public static ImmutableArray<Setting> Of(object settings) => Declared.GetOrAdd(settings.GetType(), type =>
    [
        .. from property in type.GetProperties()
           let declaration = property.GetCustomAttribute<SettingAttribute>()
           where declaration is not null
           orderby property.MetadataToken
           select new Setting(property, declaration),
    ]);

    public string ValueIn(object settings) => Format(property.GetValue(settings)!);

    public bool IsListedIn(object settings) => ValueIn(settings) != declaration.UnlistedAt;

    public bool IsOpenIn(object settings) => declaration.IsOpenAtZero && ValueIn(settings) == "0";

    /// <summary>Changes a record that no one else holds yet. False if the text is not in the setting's range.</summary>
    public bool TrySet(object settings, string text)
    {
        var value = Parse(text.Trim().ToLowerInvariant());
        if (value is not null)
        {
            property.SetValue(settings, value);
        }

        return value is not null;
    }

    private static string Format(object value) => value switch
    {
        bool on => on ? "on" : "off",
        int number => number.ToString(CultureInfo.InvariantCulture),
        _ => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()!),
    };

    private bool IsInRange(int number) => number >= declaration.Min && number <= declaration.Max;

    private object? Parse(string text)
    {
        if (IsAnyNumber)
        {
            var isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
            return isNumber && IsInRange(number) ? number : null;
        }

        // YAML users write true and false.
        var word = bool.TryParse(text, out var on) ? Format(on) : text;
        return Choices.FirstOrDefault(choice => Format(choice) == word);
    }
}
