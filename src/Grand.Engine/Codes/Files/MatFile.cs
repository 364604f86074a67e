namespace Grand.Engine.Codes.Files;

/// <summary>A numeric array in a MATLAB file. Its entries are read only if it is chosen.</summary>
internal sealed record MatVariable(string Name, long Entries, Func<BinaryMatrix> Read);

/// <summary>Picks the code's matrix among the variables of a MATLAB file.</summary>
internal static class MatFile
{
    public static bool Begins(ReadOnlySpan<byte> start) => MatLevel5.Begins(start) || MatLevel4.Begins(start);

    /// <summary>Takes the variable <paramref name="name"/>; else H or G, as wanted; else the only matrix.</summary>
    public static StoredMatrix Read(byte[] bytes, string? name, MatrixKind? wanted)
    {
        var variables = MatLevel5.Begins(bytes) ? MatLevel5.Variables(bytes) : MatLevel4.Variables(bytes);
        List<MatVariable> matrices = [.. variables.Where(variable => variable.Entries > 1)];
        if (matrices.Count == 0)
        {
            throw new BadInputException(
                "It holds no real numeric or logical matrix. "
                + "Take it out of any struct, cell or gf object before saving.");
        }

        string names = string.Join(", ", matrices.Take(12).Select(variable => Excerpt.Of(variable.Name)));
        MatVariable chosen = name is not null
            ? Named(name) ?? throw new BadInputException($"It holds no matrix named {Excerpt.Of(name)}, only {names}.")
            : Named(wanted == MatrixKind.Generator ? "G" : "H")
                ?? (matrices.Count == 1 ? matrices[0] : wanted is null ? Named("G") : null)
                ?? throw new BadInputException($"It holds the matrices {names}. Choose one by writing FILE:NAME.");
        BinaryMatrix matrix = InputFile.Reading($"Variable {Excerpt.Of(chosen.Name)}", chosen.Read);
        return new StoredMatrix(
            matrix, $"MATLAB variable {Excerpt.Of(chosen.Name)}", StoredMatrix.KindNamedIn(chosen.Name));

        MatVariable? Named(string sought) => matrices.Find(variable => variable.Name == sought);
    }

    /// <summary>Reads a full array, which MATLAB stores column by column.</summary>
    public static BinaryMatrix Dense(int rows, int columns, NumberType type, ReadOnlyMemory<byte> values) =>
        BinaryMatrix.From(
            rows, columns, (row, column) =>
                StoredMatrix.Bit(type.Read(values.Span, (column * rows) + row), row, column));

    /// <summary>Sets one entry of a sparse array, whose place is counted from 0.</summary>
    public static void Set(BinaryMatrix matrix, double row, double column, double value)
    {
        if (!IsIndex(row, matrix.Rows) || !IsIndex(column, matrix.Columns) || matrix[(int)row, (int)column])
        {
            throw new BadInputException(FormattableString.Invariant(
                $"The sparse entry in row {row + 1}, column {column + 1} is out of range or given twice."));
        }

        matrix[(int)row, (int)column] = StoredMatrix.Bit(value, (int)row, (int)column);
    }

    private static bool IsIndex(double index, int count) => index >= 0 && index < count && double.IsInteger(index);
}
