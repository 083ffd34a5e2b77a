using System.Text;
using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Manifests;
using RuleFab.CoreFolders.Stored;

namespace RuleFab;

/// <summary>The files of a core. The same rules and options give the same text on any machine.</summary>
public sealed class GeneratedCore
{
    private readonly RenderedCore core;

    internal GeneratedCore(RenderedCore core, List<string> warnings)
    {
        (this.core, Warnings) = (core, warnings);
        var manifest = KeyValuePair.Create(
            Manifest.FileName, Encoding.UTF8.GetString(ManifestJson.Write(core.Manifest)));
        Files = core.Files.Select(file => KeyValuePair.Create(file.Path, file.Text))
            .Append(manifest)
            .ToImmutableSortedDictionary(StringComparer.Ordinal);
    }

    /// <summary>The text of each file, by its path in the core folder, such as <c>rtl/rulefab.v</c>.</summary>
    public IReadOnlyDictionary<string, string> Files { get; }

    /// <summary>Where an engine that was named misses its target, and what was odd about the sample.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Makes a decoder of its results.</summary>
    public ResultDecoder CreateDecoder() => new(new StoredCore(core.Manifest));

    /// <summary>
    /// Writes a core folder as <c>generate</c> does, and gives a warning for each edited file that it replaced.
    /// </summary>
    /// <exception cref="BadInputException">The folder is not rulefab's, or cannot be written.</exception>
    public IReadOnlyList<string> WriteTo(string folder)
    {
        ArgumentNullException.ThrowIfNull(folder);
        return CoreFolderWriter.Write(core, folder).ConvertAll(warning => warning.ToString());
    }
}
