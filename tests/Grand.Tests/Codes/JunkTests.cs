using System.Text;
using Grand.Engine;
using Grand.Engine.Codes.Files;

namespace Grand.Tests.Codes;

/// <summary>Reading gives up early on a file that is full of something else.</summary>
public sealed class JunkTests
{
    [Theory]
    [InlineData("\n", 1, 1_100_000, "Line 1048577: The file goes past the limit")]
    [InlineData("#\n", 1, 1_100_000, "Line 1048577: The file goes past the limit")]
    [InlineData("ab ", 100_000, 10, "It holds no matrix")]
    [InlineData("1 ", 200_000, 2, "Line 1: It has 200000 entries")]
    public void AMatrixBelowMegabytesOfJunkIsNotReached(string word, int words, int lines, string cause)
    {
        string line = string.Concat(Enumerable.Repeat(word, words)).TrimEnd('\n') + '\n';
        string text = string.Concat(Enumerable.Repeat(line, lines)) + string.Join('\n', Sample.H);
        var error = Assert.Throws<BadInputException>(() => TextMatrix.Read(Encoding.UTF8.GetBytes(text)));
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void ASpreadsheetMaySaveAllItsEmptyRows()
    {
        string text = "1,1,0\n0,1,1\n" + string.Concat(Enumerable.Repeat(",,\n", (1 << 20) - 2));
        Assert.Equal(2, TextMatrix.Read(Encoding.UTF8.GetBytes(text)).Matrix.Rows);
    }
}
