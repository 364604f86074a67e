namespace Grand.Engine.Codes;

/// <summary>Which of a code's two matrices a file holds.</summary>
public enum MatrixKind
{
    /// <summary>H: the code is its null space.</summary>
    ParityCheck,

    /// <summary>G: the code is its row space.</summary>
    Generator,
}
