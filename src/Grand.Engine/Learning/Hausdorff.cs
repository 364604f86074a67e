namespace Grand.Engine.Learning;

/// <summary>How far apart two sets of amplitudes are.</summary>
internal static class Hausdorff
{
    /// <summary>
    /// The furthest that a member of either set is from the other set; null if just one set is empty.
    /// </summary>
    public static double? Distance(IReadOnlyList<double> a, IReadOnlyList<double> b) => (a.Count, b.Count) switch
    {
        (0, 0) => 0,
        (0, _) or (_, 0) => null,
        _ => Math.Max(Reach(a, b), Reach(b, a)),
    };

    private static double Reach(IReadOnlyList<double> from, IReadOnlyList<double> to) =>
        from.Max(x => to.Min(y => Math.Abs(x - y)));
}
