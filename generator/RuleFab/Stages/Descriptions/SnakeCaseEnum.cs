using System.Text.Json;
using System.Text.Json.Serialization;

namespace RuleFab.Stages.Descriptions;

/// <summary>Stores a value by its name. An attribute cannot give a converter its naming policy.</summary>
internal sealed class SnakeCaseEnum<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower)
    where T : struct, Enum;
