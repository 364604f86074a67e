namespace Grand.Tests.Support;

/// <summary>Third-party matrices and curves, which are not part of the repository.</summary>
internal static class PublicData
{
    /// <summary>
    /// The path of a file in the folder that GRAND_DATA names, or else in the nearest shared/data above the tests.
    /// Skips the test if there is none.
    /// </summary>
    public static string Find(string name)
    {
        string? path = Folders().Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Skip.If(path is null, $"The public data file {name} is absent. Set GRAND_DATA to its folder.");
        return path;
    }

    private static IEnumerable<string> Folders()
    {
        if (Environment.GetEnvironmentVariable("GRAND_DATA") is { Length: > 0 } given)
        {
            yield return given;
        }

        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            yield return Path.Combine(folder.FullName, "shared", "data");
        }
    }
}
