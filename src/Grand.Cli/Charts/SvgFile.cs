using System.Text;
using Grand.Cli.Options;
using Grand.Engine;
using Grand.Engine.Results;

namespace Grand.Cli.Charts;

/// <summary>
/// Where a chart will go. An earlier chart is drawn over freely; any other file needs <c>--force</c>.
/// </summary>
internal sealed class SvgFile : IDisposable
{
    private readonly GuardedFile _file;

    private SvgFile(GuardedFile file) => _file = file;

    /// <summary>Proves the path usable, so that a long run does not end in a refusal.</summary>
    public static SvgFile Open(string option, string path, bool force)
    {
        if (!Path.GetExtension(path).Equals(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new BadInputException(
                $"{option}: '{path}' must end in .svg, the only kind of picture that grand draws.");
        }

        var file = Names.Within(option, () => GuardedFile.Open(path));
        if (file.Exists && !force && !IsChart(path))
        {
            file.Dispose();
            throw new BadInputException(
                $"{option}: '{path}' exists, and grand did not draw it. Move it, or add --force.");
        }

        return new SvgFile(file);
    }

    public void Write(Chart chart) => _file.Replace(Encoding.UTF8.GetBytes(chart.ToSvg()));

    public void Dispose() => _file.Dispose();

    /// <summary>Editors break the first tag into lines, so a chart that was touched up by hand is kept too.</summary>
    private static bool IsChart(string path) =>
        File.ReadLines(path).FirstOrDefault()?.Contains(Chart.Signature) == true;
}
