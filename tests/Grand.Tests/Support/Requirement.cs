namespace Grand.Tests.Support;

/// <summary>What a test needs of the machine.</summary>
internal static class Requirement
{
    /// <summary>Skips a test whose software is missing. CI installs that software, so there it fails instead.</summary>
    public static void Installed(bool present, string software)
    {
        bool required = Environment.GetEnvironmentVariable("GRAND_REQUIRE_ALL") == "1";
        Assert.False(required && !present, $"{software} is not installed, and GRAND_REQUIRE_ALL=1 forbids skipping.");
        Skip.IfNot(present, $"{software} is not installed.");
    }
}
