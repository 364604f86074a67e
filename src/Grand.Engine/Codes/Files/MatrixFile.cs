using static System.FormattableString;

namespace Grand.Engine.Codes.Files;

/// <summary>How a file was understood.</summary>
/// <param name="Format">The file's format, in words for the user.</param>
/// <param name="Kind">Which matrix it was taken for.</param>
/// <param name="Matrix">That matrix, redundant rows included, with a column for each bit.</param>
/// <param name="Transposed">The file has a row for each bit.</param>
internal sealed record MatrixReading(string Format, MatrixKind Kind, BinaryMatrix Matrix, bool Transposed);

/// <summary>A code in a file: <c>[rows:|columns:]PATH[:VARIABLE]</c>. The format is told from the content.</summary>
/// <param name="Name">The user's own words.</param>
/// <param name="Path">The file.</param>
/// <param name="Variable">Which matrix of a MATLAB file.</param>
/// <param name="Transposed">Whether the checks or generators are the file's columns, if the user says.</param>
internal sealed record MatrixFile(string Name, string Path, string? Variable = null, bool? Transposed = null)
{
    /// <summary>The file that a specification names, or null if there is none.</summary>
    public static MatrixFile? Find(string specification)
    {
        string[] parts = specification.Split(':', 2);
        (string path, bool? transposed) = (parts[0].ToLowerInvariant(), parts) switch
        {
            ("rows", [_, var rest]) => (rest, false),
            ("columns", [_, var rest]) => (rest, true),
            _ => (specification, (bool?)null),
        };
        int colon = path.LastIndexOf(':');
        return System.IO.Path.Exists(path) ? new MatrixFile(specification, path, null, transposed)
            : colon > 0 && File.Exists(path[..colon])
                ? new MatrixFile(specification, path[..colon], path[(colon + 1)..], transposed)
            : null;
    }

    public (LinearCode Code, MatrixReading Reading) Read(MatrixKind? kind) => InputFile.Reading(Path, () =>
    {
        using FileStream stream = InputFile.Open(Path);
        byte[]? bytes = stream.CanSeek && stream.Length > Limits.MatrixFileBytes
            ? null
            : InputFile.ReadAtMost(stream, Limits.MatrixFileBytes);
        string size = stream.CanSeek && stream.Length > 0 ? Invariant($"{stream.Length} bytes, ") : "";
        return Read(bytes ?? throw new BadInputException(
            Invariant($"It is {size}larger than the limit of {Limits.MatrixFileBytes >> 20} MB for a matrix file.")),
            kind);
    });

    public (LinearCode Code, MatrixReading Reading) Read(byte[] bytes, MatrixKind? kind)
    {
        InputFile.RefuseContainers(bytes);
        StoredMatrix stored =
            MatFile.Begins(bytes) ? MatFile.Read(bytes, Variable, kind)
            : Variable is not null
                ? throw new BadInputException($"It is not a MATLAB file, so it has no variable {Excerpt.Of(Variable)}.")
            : NpyArray.Begins(bytes) ? NpyArray.ReadMatrix(bytes)
            : TextMatrix.Read(bytes);
        MatrixKind held = kind ?? stored.Declared ?? MatrixKind.ParityCheck;
        bool transposed = Transposed ?? IsTransposed(stored.Matrix, held);
        Limits.Require("The code length n", transposed ? stored.Matrix.Rows : stored.Matrix.Columns, 2, Limits.Length);
        BinaryMatrix matrix = transposed ? stored.Matrix.Transpose() : stored.Matrix;
        return (LinearCode.Create(Name, matrix, held), new MatrixReading(stored.Format, held, matrix, transposed));
    }

    /// <summary>A matrix with more rows than columns is either transposed or rich in redundant rows.</summary>
    private bool IsTransposed(BinaryMatrix matrix, MatrixKind kind)
    {
        (int rows, int columns) = (matrix.Rows, matrix.Columns);
        if (rows <= columns)
        {
            return false;
        }

        // With independent columns, the matrix as stored gives no code at all.
        int rank = matrix.Rank();
        if (rank == columns)
        {
            return true;
        }

        // Transposed, it would be too long, repeat a column, or itself have more than a quarter of its rows to spare.
        if (rows > Limits.Length || !matrix.HasDistinctRows()
            || (4 * rank < 3 * columns && matrix.Transpose().HasDistinctRows()))
        {
            return false;
        }

        throw new BadInputException(
            Invariant($"The matrix is {rows} x {columns} with rank {rank}, which is ambiguous. ")
            + $"Write rows:{Path} for the {Size(columns)} code with redundant rows, "
            + $"or columns:{Path} for the {Size(rows)} code of its transpose.");

        string Size(int n) => Invariant($"({n}, {(kind == MatrixKind.Generator ? rank : n - rank)})");
    }
}
