namespace Grand.Engine.Codes.Files;

/// <summary>Reads what stands above a matrix in a text file, and picks the reader for the rest.</summary>
internal static class TextMatrix
{
    private const int MostTitles = 1000;

    public static StoredMatrix Read(byte[] bytes)
    {
        using var rows = new TextRows(new MemoryStream(bytes), bytes);
        var declared = new HashSet<MatrixKind?>();
        string? banner = null;
        rows.OnComment = comment =>
        {
            banner ??= MatrixMarket.IsBanner(comment) ? comment : null;
            declared.Add(StoredMatrix.KindNamedIn(comment));
        };

        var titles = new List<TextRow>();
        TextRow? first;
        while ((first = rows.Next()) is not null && titles.Count < MostTitles && IsTitle(first, titles.LastOrDefault()))
        {
            titles.Add(first);
            declared.Add(StoredMatrix.KindNamedIn(first.Text));
        }

        if (first is null)
        {
            throw titles.Find(title => TableHeader.NumberLikeCells(title) > 0) is { } nearest
                ? nearest.Error($"{Excerpt.Of(nearest.Text)} is not a row of numbers, and none follows.")
                : new BadInputException("It holds no matrix: there is no row of numbers.");
        }

        rows.OnComment = null;
        TextRow? second = banner is null ? DenseText.NextOfOneMatrix(rows) : null;
        StoredMatrix stored =
            banner is not null ? new(MatrixMarket.Read(banner, first, rows), "Matrix Market")
            : second is not null && Alist.Begins(first, second) ? new(Alist.Read(first, second, rows), "alist")
            : new(DenseText.Read(titles, first, second, rows), "text");
        bool generator = declared.Contains(MatrixKind.Generator) && !declared.Contains(MatrixKind.ParityCheck);
        return stored with { Declared = generator ? MatrixKind.Generator : null };
    }

    private static bool IsTitle(TextRow row, TextRow? header)
    {
        int start = row.Indent + (TableHeader.LabelsRows(header, row) ? 1 : 0);
        bool numbers = start < row.Count
            && Enumerable.Range(start, row.Count - start).All(i => row.Bit(i) is not null || row.Number(i) is not null);
        return !numbers || TableHeader.NumbersColumns(row);
    }
}
