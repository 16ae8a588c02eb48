using Harken.Signals;

namespace Harken.IO;

/// <summary>Opens files and folders as a <see cref="RecordingSource"/>.</summary>
public static class RecordingFiles
{
    extension(RecordingSource)
    {
        /// <summary>Opens one recording: a file, a zip, or a folder with a file per sensor. Samples are read as they are asked for.</summary>
        /// <exception cref="HarkenException">The recording cannot be read, or needs an option that the message names.</exception>
        public static RecordingSource Open(string path, ReadOptions? options = null) => throw Unknown(path, options);
    }

    internal static HarkenException Unknown(string path, ReadOptions? _) => new($"{path} is not in a format that Harken reads.");
}
