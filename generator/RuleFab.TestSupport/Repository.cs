namespace RuleFab.TestSupport;

/// <summary>Finds the checkout, and the public rule sets and captures that are kept outside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>The folder that holds <c>data/</c> and <c>conformance/</c>. It may be absent.</summary>
    public static string Shared { get; } = Path.GetFullPath(
        Environment.GetEnvironmentVariable("RULEFAB_DATA") is { Length: > 0 } folder ? folder : "../shared", Root);

    public static bool HasSharedData => Directory.Exists(Data(""));

    public static string File(string path) => Path.Combine(Root, path);

    public static string Data(string path) => Path.Combine(Shared, "data", path);

    private static string FindRoot(string folder) => Path.Exists(Path.Combine(folder, "RuleFab.slnx"))
        ? folder
        : FindRoot(Path.GetDirectoryName(folder) ?? throw new DirectoryNotFoundException("Not in a checkout."));
}
