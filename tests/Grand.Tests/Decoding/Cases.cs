using CsCheck;
using Grand.Engine.Codes;
using MathNet.Numerics.Distributions;

namespace Grand.Tests.Decoding;

/// <summary>A code, a budget and some frames, all drawn from one number so that a failure is easy to repeat.</summary>
internal sealed class Cases
{
    /// <summary>
    /// The codes have repeated and zero columns, and the frames have tied and saturated reliabilities.
    /// </summary>
    public Cases(int seed, int mostLength, int mostBudget, int frames)
    {
        Random = new Random(seed);
        int n = Random.Next(6) == 0 ? mostLength : Spread(7, mostLength);
        int rows = Random.Next(6) == 0 ? Math.Min(64, n - 1) : Spread(1, Math.Min(64, n - 1));
        ulong RandomColumn() => ((ulong)Random.NextInt64() * 0x9E3779B97F4A7C15) >> (64 - rows);
        ulong[] columns = [.. Enumerable.Range(0, n).Select(i => i < rows ? 1UL << i : RandomColumn())];
        for (int flaws = Random.Next(2) * Random.Next(n / 2); flaws > 0; flaws--)
        {
            columns[Random.Next(rows, n)] = Random.Next(3) == 0 ? 0 : columns[Random.Next(n)];
        }

        Random.Shuffle(columns);
        Code = new LinearCode($"case {seed} ({n}, {n - rows})", columns);
        Budget = Spread(1, mostBudget);
        Frames = [.. Enumerable.Range(0, frames).Select(_ => Frame(n))];
    }

    public Random Random { get; }

    public LinearCode Code { get; }

    public int Budget { get; }

    public float[][] Frames { get; }

    public float[] Samples => [.. Frames.SelectMany(frame => frame)];

    /// <summary>Checks a property on a fixed sequence of seeds.</summary>
    public static void ForAll(int count, Action<int> property)
    {
        var random = PCG.Parse("0000000000aa");
        for (int i = 0; i < count; i++)
        {
            property(Gen.Int.Uniform.Generate(random, null, out _));
        }
    }

    private int Spread(int least, int most) =>
        (int)Math.Round(least * Math.Pow((double)most / least, Random.NextDouble()));

    private float[] Frame(int n)
    {
        double sigma = 1 / -Normal.InvCDF(0, 1, Math.Min(0.45, (0.3 + (6 * Random.NextDouble())) / n));
        Func<double, double> shape = Random.Next(6) switch
        {
            0 => y => Math.Sign(y),
            1 => y => Math.Round(3 * y),
            2 => y => Math.Clamp(y, -0.4, 0.4),
            3 => y => Random.Next(n) == 0 ? 1e5 * y : y,
            _ => y => y,
        };
        return [.. Enumerable.Range(0, n).Select(_ => (float)shape(Normal.Sample(Random, 1, sigma)))];
    }
}
