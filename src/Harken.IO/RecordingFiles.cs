using Harken.IO.Folders;
using Harken.Signals;

namespace Harken.IO;

/// <summary>Opens files and folders as a <see cref="RecordingSource"/>.</summary>
public static class RecordingFiles
{
    extension(RecordingSource)
    {
        /// <summary>Opens one recording: a file, a zip, or a folder with a file per sensor. A long one is read as it is asked for.</summary>
        /// <exception cref="HarkenException">The recording cannot be read, or needs an option that the message names.</exception>
        public static RecordingSource Open(string path, ReadOptions? options = null)
        {
            ArgumentNullException.ThrowIfNull(path);
            options ??= new ReadOptions();
            return WithChannels(UserData.Open(path, options).Single(path), options.Channels);
        }
    }

    internal static RecordingSource WithChannels(RecordingSource source, IReadOnlyList<string>? channels)
    {
        if (channels is not { Count: > 0 })
            return source;
        var kept = SensorBinding.Select([.. source.Tracks.Select(track => track.Sensor)], channels);
        return source with
        {
            Tracks = [.. source.Tracks.Where(track => kept.Contains(track.Sensor))],
            ReadBlocks = () => source.ReadBlocks().Where(block => kept.Contains(block.Sensor)),
        };
    }
}
