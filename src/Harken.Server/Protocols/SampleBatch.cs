using System.Runtime.InteropServices;
using Harken.Signals;

namespace Harken.Server.Protocols;

/// <summary>What one message from a device holds, whichever way it came: a block for each sensor, in Harken's units and Unix time.</summary>
internal sealed record SampleBatch(IReadOnlyList<SampleBlock> Blocks)
{
    /// <summary>Stands between batches that no window may span.</summary>
    public static SampleBatch Break { get; } = new([]) { Ends = true };

    /// <summary>Names one recording of the device, within which sequence numbers and times count up.</summary>
    public string Session { get; init; } = "";

    /// <summary>The message's place in its session; null if the sender does not number its messages.</summary>
    public long? Sequence { get; init; }

    /// <summary>Whether the signal stops after this batch.</summary>
    public bool Ends { get; init; }

    public int Samples => Blocks.Sum(block => block.Count);

    /// <summary>The time of its earliest sample; it must have one.</summary>
    public long First => Blocks.Min(block => block.First());

    /// <summary>The time of its latest sample; it must have one.</summary>
    public long Last => Blocks.Max(block => block.Last());

    /// <summary>The form in which batches pass between nodes and lie in the store.</summary>
    public static byte[] Pack(params IReadOnlyList<SampleBatch> batches)
    {
        using var bytes = new MemoryStream(batches.Sum(batch => 64 + batch.Blocks.Sum(block => 32 + (8 * block.Count) + (4 * block.Values.Length))));
        using var writer = new BinaryWriter(bytes);
        foreach (var batch in batches)
        {
            writer.Write(batch.Session);
            writer.Write(batch.Sequence ?? -1);
            writer.Write(batch.Ends);
            writer.Write(batch.Blocks.Count);
            foreach (var block in batch.Blocks)
            {
                writer.Write((byte)block.Sensor.Kind);
                writer.Write(block.Sensor.Placement);
                writer.Write7BitEncodedInt(block.Sensor.Axes.Count);
                foreach (string axis in block.Sensor.Axes)
                    writer.Write(axis);
                writer.Write(block.Count);
                writer.Write(MemoryMarshal.AsBytes(block.Times.Span));
                writer.Write(MemoryMarshal.AsBytes(block.Values.Span));
            }
        }

        return bytes.ToArray();
    }

    public static List<SampleBatch> Unpack(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        List<SampleBatch> batches = [];
        while (reader.BaseStream.Position < bytes.Length)
        {
            (string session, long sequence, bool ends) = (reader.ReadString(), reader.ReadInt64(), reader.ReadBoolean());
            var blocks = new SampleBlock[reader.ReadInt32()];
            for (int b = 0; b < blocks.Length; b++)
                blocks[b] = ReadBlock(reader);
            batches.Add(new SampleBatch(blocks) { Session = session, Sequence = sequence < 0 ? null : sequence, Ends = ends });
        }

        return batches;
    }

    /// <summary>The samples of several batches from one time up to another, as one block for each sensor.</summary>
    public static SampleBatch Excerpt(IEnumerable<SampleBatch> batches, long start, long end)
    {
        var builder = new BatchBuilder();
        foreach (var block in batches.SelectMany(batch => batch.Blocks))
        {
            int first = block.CountBefore(start);
            builder.Add(block.Slice(first, Math.Max(0, block.CountBefore(end) - first)));
        }

        return builder.Build();
    }

    private static SampleBlock ReadBlock(BinaryReader reader)
    {
        (var kind, string placement, string[] axes) = ((SensorKind)reader.ReadByte(), reader.ReadString(), new string[reader.Read7BitEncodedInt()]);
        for (int a = 0; a < axes.Length; a++)
            axes[a] = reader.ReadString();
        long[] times = new long[reader.ReadInt32()];
        float[] values = new float[times.Length * axes.Length];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(times.AsSpan()));
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return new SampleBlock(new Sensor(kind, placement, axes), times, values);
    }
}
