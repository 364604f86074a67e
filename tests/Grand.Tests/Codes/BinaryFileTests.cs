using System.Buffers.Binary;
using System.IO.Compression;
using Grand.Engine.Codes;
using Grand.Engine.Codes.Files;
using static Grand.Tests.Codes.Sample;

namespace Grand.Tests.Codes;

public class BinaryFileTests
{
    public static TheoryData<string> Fixtures =>
    [
        "bool.npy", "big-endian-int16.npy", "half.npy", "fortran-double.npy", "array.mtx", "coordinate.mtx",
        "pattern.mtx", "v4.mat", "v4-sparse.mat", "v6-logical.mat", "v6-sparse.mat",
        "v7-generator.mat", "v7-sparse-logical.mat",
    ];

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void WhatNumPyAndSciPyWriteIsRead(string name) => Assert.Equal(Code.Hash, Read(Fixture(name)).Hash);

    [Fact]
    public void AMatlabVariableIsChosenByKindOrByName()
    {
        Assert.Equal(
            7, new MatrixFile("", "").Read(Fixture("v6-logical.mat"), MatrixKind.Generator).Reading.Matrix.Rows);
        Refused(() => Read(Fixture("unnamed.mat")), "'first', 'second'", "FILE:NAME");
        Refused(() => new MatrixFile("", "", "third").Read(Fixture("unnamed.mat"), null), "'third'", "'first'");
        Assert.Equal(Code.Hash, new MatrixFile("", "", "first").Read(Fixture("unnamed.mat"), null).Code.Hash);
    }

    /// <summary>
    /// MATLAB itself tags a sparse logical array's bytes as doubles, and old versions wrote big-endian files.
    /// </summary>
    [Fact]
    public void MatlabsOwnHabitsAreRead()
    {
        byte[] array =
        [
            .. Words(6, 8, 0x205, 4), .. Words(5, 8, 2, 3), .. Words(0x10001), .. "H\0\0\0"u8,
            .. Words(5, 16, 0, 0, 1, 1), .. Words(5, 16, 0, 1, 3, 4), .. Words(9, 4), 1, 1, 1, 1, 0, 0, 0, 0,
        ];
        byte[] file = [.. new byte[124], 1, 0, .. "MI"u8, .. Words(14, array.Length), .. array];
        Assert.Equal(Read("1 1 0\n0 1 1").Hash, Read(file).Hash);
    }

    [Fact]
    public void FormatsThatCannotBeReadAreNamed()
    {
        Refused(() => Read([.. "MATLAB 7.3 MAT-file, Platform: GLNXA64"u8, .. new byte[600]]), "v7.3", "'-v7'");
        Refused(() => Read([.. "PK\u0003\u0004"u8, 0, 0]), ".npz");
        Refused(() => Read([0x1F, 0x8B, 8, 0]), "gzip");
        Refused(() => Read(Npy("|O", "()", [])), "'|O'");
        Refused(() => Read(Npy("<c16", "(1, 2)", new byte[32])), "'<c16'");
        Refused(() => Read(Npy("|u1", "(2, 2, 2)", new byte[8])), "3 dimensions");
        Refused(() => Read(Npy("|u1", "(2, 3)", [1, 0, 1, 0, 3, 1])), "row 2, column 2 is 3");
        Refused(() => Read(Npy("<f8", "(99999999999, 99999999999)", [])), "truncated");
    }

    [Fact]
    public void DecompressionStopsAtTheLimit()
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            zlib.Write(new byte[17 << 20]);
        }

        byte[] data = packed.ToArray();
        byte[] file = [.. new byte[124], 1, 0, .. "MI"u8, .. Words(15, data.Length), .. data];
        Refused(() => Read(file), "Decompressed", "16 MB");
    }

    private static byte[] Words(params int[] values) =>
        [.. values.SelectMany(value => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value)))];
}
