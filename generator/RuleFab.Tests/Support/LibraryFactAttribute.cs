using System.Runtime.InteropServices;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Support;

/// <summary>A comparison with a native library. It is skipped without that, or without the data it needs.</summary>
internal sealed class LibraryFactAttribute : FactAttribute
{
    public LibraryFactAttribute(string library, bool sharedData = false) =>
        Skip = !NativeLibrary.TryLoad(library, out _) ? $"No {library}: run tools/install-tools.sh."
            : sharedData ? SharedDataFactAttribute.SkipReason
            : null;
}
