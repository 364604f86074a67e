using System.Text;
using Grand.Engine.Codes.Files;
using static System.FormattableString;

namespace Grand.Engine.Results;

/// <summary>Loads a result file or a published table, in whatever encoding a shell or an editor left it.</summary>
internal static class ResultText
{
    private const int MostBytes = 64 << 20;

    /// <exception cref="BadInputException">The file is missing, unreadable or too large.</exception>
    public static string Read(string path, int mostBytes = MostBytes) => InputFile.Reading(path, () =>
    {
        using var file = InputFile.Open(path);
        byte[] bytes = InputFile.ReadAtMost(file, mostBytes)
            ?? throw new BadInputException(Invariant($"It is larger than the limit of {mostBytes >> 20} MB."));
        InputFile.RefuseContainers(bytes);
        return Decode(bytes);
    });

    /// <summary>Numbers are the same in every code page, so a wrong guess at one can spoil only a label.</summary>
    private static string Decode(byte[] bytes)
    {
        var unmarked = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes)
                ? Encoding.UTF8
                : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\u001A');
    }
}
