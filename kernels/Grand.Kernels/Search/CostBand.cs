namespace Grand.Kernels.Search;

/// <summary>The costs (Low, High] that a search takes next. A band with too many patterns is halved.</summary>
internal struct CostBand
{
    public int Low;
    public int High;

    /// <summary>A cost with too many patterns below it, if that is above <see cref="Low"/>.</summary>
    private int _ceiling;

    /// <summary>Whether all its patterns cost the same, so that a walk meets them in their exact order.</summary>
    public readonly bool IsSingle => High == Low + 1;

    /// <summary>A quarter more cost typically means three or four times the patterns.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Raised(int limit) => limit + (limit >> 2) + 1;

    [MethodImpl(AggressiveInlining)]
    public void Raise()
    {
        Low = High;
        High = _ceiling > Low ? Math.Min(Raised(Low), Low + ((_ceiling - Low + 1) >> 1)) : Raised(Low);
    }

    [MethodImpl(AggressiveInlining)]
    public void Halve()
    {
        _ceiling = High;
        High = Low + ((High - Low) >> 1);
    }
}
