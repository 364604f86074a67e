using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;

namespace Grand.Engine.Codes;

/// <summary>A binary linear (n, k) code: the words whose syndrome under a parity-check matrix H is zero.</summary>
public sealed class LinearCode
{
    private readonly ulong[] _columns;
    private readonly int[] _parityPositions;

    /// <summary>Makes a code from the columns of any H of at most 64 rows, row j in bit j. k follows from the rank.</summary>
    internal LinearCode(string name, ReadOnlySpan<ulong> columns)
    {
        Limits.Require("The code length n", columns.Length, 2, Limits.Length);
        Name = name;
        (_columns, _parityPositions) = Reduce(columns.ToArray());
        Limits.Require("The redundancy n - k", Redundancy, 1, Math.Min(Limits.Redundancy, N - 1));
    }

    /// <summary>The specification or file that the code came from.</summary>
    public string Name { get; }

    /// <summary>The number of bits in a codeword.</summary>
    public int N => _columns.Length;

    /// <summary>The number of information bits.</summary>
    public int K => N - Redundancy;

    /// <summary>k / n.</summary>
    public double Rate => (double)K / N;

    internal int Redundancy => _parityPositions.Length;

    /// <summary>The columns of H in reduced form: the column at <see cref="ParityPositions"/>[j] is 2^j.</summary>
    internal ReadOnlySpan<ulong> Columns => _columns;

    /// <summary>The positions outside the lexicographically first information set, ascending.</summary>
    internal ReadOnlySpan<int> ParityPositions => _parityPositions;

    /// <summary>Identifies the code. The reduced form is unique, so every H of one code gives the same hash.</summary>
    internal string Hash
    {
        get
        {
            byte[] bytes = new byte[sizeof(ulong) * N];
            for (int i = 0; i < N; i++)
            {
                BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(sizeof(ulong) * i), _columns[i]);
            }

            return Convert.ToHexStringLower(SHA256.HashData(bytes).AsSpan(0, 16));
        }
    }

    /// <summary>
    /// Eliminates from the right. The last independent columns of H are the complement of the first information set.
    /// </summary>
    private static (ulong[] Columns, int[] ParityPositions) Reduce(ulong[] columns)
    {
        var pivots = new List<(int Position, ulong Row)>();
        ulong used = 0;
        for (int i = columns.Length - 1; i >= 0; i--)
        {
            ulong fresh = columns[i] & ~used;
            if (fresh == 0)
            {
                continue;
            }

            ulong row = 1UL << BitOperations.TrailingZeroCount(fresh);
            ulong others = columns[i] ^ row;
            for (int j = 0; j <= i; j++)
            {
                columns[j] ^= (columns[j] & row) != 0 ? others : 0;
            }

            used |= row;
            pivots.Insert(0, (i, row));
        }

        ulong[] reduced = new ulong[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            for (int j = 0; j < pivots.Count; j++)
            {
                reduced[i] |= (columns[i] & pivots[j].Row) != 0 ? 1UL << j : 0;
            }
        }

        return (reduced, [.. pivots.Select(pivot => pivot.Position)]);
    }
}
