namespace Grand.Engine.Simulation;

/// <summary>
/// A queue whose one reader sleeps until there is something in it. The framework's blocking queues spin first, which
/// takes a share of a core from the workers when the reader wakes every millisecond to poll MPI.
/// </summary>
internal sealed class Mailbox<T>
    where T : class?
{
    private readonly Queue<T> _items = [];

    public void Add(T item)
    {
        lock (_items)
        {
            _items.Enqueue(item);
            Monitor.Pulse(_items);
        }
    }

    /// <summary>The oldest item, or null if none comes in time.</summary>
    public T? Take(int milliseconds = Timeout.Infinite)
    {
        lock (_items)
        {
            if (_items.Count == 0 && milliseconds != 0)
            {
                Monitor.Wait(_items, milliseconds);
            }

            return _items.TryDequeue(out var item) ? item : null;
        }
    }
}
