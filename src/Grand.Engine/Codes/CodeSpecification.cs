using System.Globalization;

namespace Grand.Engine.Codes;

/// <summary>Makes a code from the text that <c>--code</c> takes.</summary>
public static class CodeSpecification
{
    /// <summary>Builds a member of a family, such as <c>rlc:128,105</c>.</summary>
    /// <param name="specification">A family with its parameters.</param>
    /// <param name="matrix">Which matrix a file holds.</param>
    /// <exception cref="BadInputException">There is no such code.</exception>
    public static LinearCode Parse(string specification, MatrixKind? matrix = null) =>
        specification.Trim().ToLowerInvariant().Split(':', ',') switch
        {
            ["rlc", var n, var k] => RandomLinearCode.Create(Whole(n), Whole(k)),
            ["rlc", var n, var k, var seed] => RandomLinearCode.Create(Whole(n), Whole(k), (ulong)Whole(seed)),
            _ => throw new BadInputException($"Unknown code '{specification}'. Use rlc:N,K[,SEED]."),
        };

    private static int Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new BadInputException($"'{text}' is not a whole number.");
}
