namespace RuleFab.Streams;

/// <summary>A buffered stream whose next bytes can be looked at before they are read, on a pipe too.</summary>
/// <param name="source">It stays open when this stream is disposed.</param>
/// <param name="readsAhead">
/// Without, it asks for no more than it is asked for. A decoder that meets a fault loses all that it was asked for.
/// </param>
internal sealed class PeekableStream(Stream source, bool readsAhead = true) : ForwardStream
{
    private const int BufferBytes = 1 << 17;

    private byte[] buffer = GC.AllocateUninitializedArray<byte>(BufferBytes);
    private int start;
    private int end;
    private bool sourceHasEnded;

    /// <summary>Whether a read, as opposed to a peek, has met the end.</summary>
    public bool HasRunDry { get; private set; }

    public long BytesRead { get; private set; }

    /// <summary>The decoder of xz finds its padding by this.</summary>
    public override long Position => BytesRead;

    /// <summary>The next bytes, which are fewer than asked for only at the end.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count && !sourceHasEnded)
        {
            var larger = count > buffer.Length ? new byte[2 * count] : buffer;
            buffer.AsSpan(start..end).CopyTo(larger);
            (buffer, start, end) = (larger, 0, end - start);
            var room = buffer.AsSpan(end..(readsAhead ? buffer.Length : count));
            end += source.ReadAtLeast(room, count - end, throwOnEndOfStream: false);
            sourceHasEnded = end < count;
        }

        return buffer.AsSpan(start, Math.Min(count, end - start));
    }

    /// <summary>At most so many of the next bytes, as a stream whose reads leave this one where it is.</summary>
    public Stream Preview(int limit) => new PreviewStream(this, limit);

    public override int Read(Span<byte> destination)
    {
        HasRunDry |= !destination.IsEmpty && Peek(readsAhead ? 1 : Math.Min(destination.Length, BufferBytes)).IsEmpty;
        var count = Math.Min(destination.Length, end - start);
        buffer.AsSpan(start, count).CopyTo(destination);
        start += count;
        BytesRead += count;
        return count;
    }

    private sealed class PreviewStream(PeekableStream stream, int limit) : ForwardStream
    {
        private int position;

        public override int Read(Span<byte> destination)
        {
            var next = stream.Peek(Math.Min(position + destination.Length, limit))[position..];
            next.CopyTo(destination);
            position += next.Length;
            return next.Length;
        }
    }
}
