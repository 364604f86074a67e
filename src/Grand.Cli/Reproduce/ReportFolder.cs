using System.Text;
using Grand.Cli.Output;
using Grand.Cli.Reproduce.Page;
using Grand.Engine;
using Grand.Engine.Results;

namespace Grand.Cli.Reproduce;

/// <summary>The folder that a report goes into. Holding the page's lock keeps a second run out of it.</summary>
internal sealed class ReportFolder : IDisposable
{
    public const string Page = "report.html", Results = "results.json", Comparisons = "comparisons.csv";

    private readonly string _path;
    private readonly GuardedFile _page;

    private ReportFolder(string path) => (_path, _page) = (path, GuardedFile.Open(Path.Combine(path, Page)));

    public string PagePath => _page.Name;

    /// <summary>Makes the folder, and proves before any work that every file of these phases may be written.</summary>
    /// <exception cref="BadInputException">
    /// It cannot be written, or a file would be lost without <paramref name="force"/>.
    /// </exception>
    public static ReportFolder Open(string path, IReadOnlyList<Phase> phases, bool force)
    {
        bool IsOurs(string name) => name is Results or Comparisons || (Path.GetExtension(name) is ".svg" or ".csv"
            && phases.Any(phase => name.StartsWith($"{phase.Id}-", StringComparison.Ordinal)));
        void Check(GuardedFile file)
        {
            if (file.Exists && !force)
            {
                throw new BadInputException(
                    $"'{file.Name}' exists. Choose another folder, or add --force to replace it.");
            }
        }

        string[] names = Enter(path);
        var folder = new ReportFolder(path);
        try
        {
            Check(folder._page);

            // Some file systems ignore letter case.
            foreach (string name in names.Where(name => IsOurs(name.ToLowerInvariant())))
            {
                using var file = GuardedFile.Open(Path.Combine(path, name));
                Check(file);
            }

            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    /// <summary>Saves the newest phase's exhibits, then the files that cover all phases so far.</summary>
    public void Save(Report report)
    {
        var newest = report.Finished[^1];
        foreach (var exhibit in newest.Section.Exhibits)
        {
            Write(newest.FileOf(exhibit, "svg"), Encoding.UTF8.GetBytes(exhibit.Svg()));
            Write(newest.FileOf(exhibit, "csv"), Csv(exhibit.Csv()));
        }

        Write(Comparisons, Csv(report.Csv()));
        Write(Results, report.Json());
        _page.Replace(Encoding.UTF8.GetBytes(ReportPage.Of(report)));
    }

    public void Dispose() => _page.Dispose();

    /// <summary>The names in the folder, which is made if need be.</summary>
    private static string[] Enter(string path)
    {
        try
        {
            return [.. Directory.CreateDirectory(path).EnumerateFileSystemInfos().Select(entry => entry.Name).Order()];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = File.Exists(path) ? "it is a file."
                : e is UnauthorizedAccessException ? "permission is denied."
                : e.Message;
            throw new BadInputException($"'{path}' cannot be used as a folder: {cause}", e);
        }
    }

    private static byte[] Csv(IEnumerable<object?[]> rows)
    {
        using var text = new StringWriter { NewLine = "\n" };
        rows.ToList().ForEach(new CsvWriter(text).Row);
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private void Write(string name, byte[] contents)
    {
        using var file = GuardedFile.Open(Path.Combine(_path, name));
        file.Replace(contents);
    }
}
