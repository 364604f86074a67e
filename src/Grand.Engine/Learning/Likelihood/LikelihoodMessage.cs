using MathNet.Numerics.LinearAlgebra;

namespace Grand.Engine.Learning.Likelihood;

/// <summary>The likelihood learner's feedback, in floats. With eight interferers it takes 737 bytes.</summary>
/// <param name="Statistics">Discounted totals, so a message replaces those before it.</param>
/// <param name="LengthErrors">For each source, from the curvature of the likelihood in its length.</param>
internal sealed record LikelihoodMessage(SufficientStatistics Statistics, double[] LengthErrors)
{
    public static LikelihoodMessage Decode(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        int count = reader.ReadByte(), size = 1 + (2 * count);
        SourceStatistics[] sources = [.. Enumerable.Range(0, count).Select(_ =>
            new SourceStatistics(reader.ReadUInt16(), reader.ReadSingle(), reader.ReadSingle()))];
        double[] Floats(int length) => [.. Enumerable.Range(0, length).Select(_ => (double)reader.ReadSingle())];
        double[] totals = Floats(3), errors = Floats(count), lower = Floats(size * (size + 1) / 2);
        var information = Matrix<double>.Build.Dense(
            size, size, (i, j) => lower[(Math.Max(i, j) * (Math.Max(i, j) + 1) / 2) + Math.Min(i, j)]);
        return new LikelihoodMessage(
            new SufficientStatistics(totals[0], totals[1], totals[2], sources, information), errors);
    }

    public byte[] Encode()
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write((byte)Statistics.Sources.Length);
        foreach (var source in Statistics.Sources)
        {
            writer.Write((ushort)source.Length);
            writer.Write((float)source.Bursts);
            writer.Write((float)source.Displacement);
        }

        var lower = Statistics.Information.EnumerateRows().SelectMany((row, i) => row.Take(i + 1));
        double[] totals = [Statistics.Symbols, Statistics.Quiet, Statistics.Squares];
        foreach (double value in totals.Concat(LengthErrors).Concat(lower))
        {
            writer.Write((float)value);
        }

        return bytes.ToArray();
    }
}
