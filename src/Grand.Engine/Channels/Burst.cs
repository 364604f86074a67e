namespace Grand.Engine.Channels;

/// <summary>
/// A signed <paramref name="Level"/> added to the symbols [Start, End) of one block, in channel order.
/// </summary>
internal readonly record struct Burst(int Start, int End, float Level);
