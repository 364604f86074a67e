using System.Text;
using static System.FormattableString;

namespace Grand.Engine.Results;

/// <summary>Loads a result file or a published table, in whatever encoding a shell or an editor left it.</summary>
internal static class ResultText
{
    private const int MostBytes = 64 << 20;

    /// <exception cref="BadInputException">The file is missing, unreadable or too large.</exception>
    public static string Read(string path, int mostBytes = MostBytes)
    {
        try
        {
            // A run may replace its checkpoint while this one is being read.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var bytes = new MemoryStream();
            byte[] buffer = new byte[1 << 16];
            for (int read; (read = file.Read(buffer)) > 0;)
            {
                bytes.Write(buffer, 0, read);
                if (bytes.Length > mostBytes)
                {
                    throw new BadInputException(Invariant($"'{path}' is larger than the limit of {mostBytes >> 20} MB."));
                }
            }

            return Decode(bytes.ToArray());
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "it is a folder." : File.Exists(path) ? e.Message : "there is no such file.";
            throw new BadInputException($"'{path}' cannot be read: {cause}", e);
        }
    }

    /// <summary>Numbers are the same in every code page, so a wrong guess at one can spoil only a label.</summary>
    private static string Decode(byte[] bytes)
    {
        var unmarked = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\u001A');
    }
}
