using Harken.Data;

namespace Harken.IO;

/// <summary>Opens files and folders as a <see cref="Dataset"/>.</summary>
public static class DatasetFiles
{
    extension(Dataset)
    {
        /// <summary>Reads labelled data: a public data set, a folder of recordings, or a table of samples or of features.</summary>
        /// <exception cref="HarkenException">The data cannot be read, or need an option that the message names.</exception>
        public static Dataset Open(string path, ReadOptions? options = null) => throw RecordingFiles.Unknown(path, options);
    }

    /// <summary>Reads a table of features, whose labels are empty if it has none. Null if the path holds anything else.</summary>
    internal static FeatureTable? TryOpenFeatures(string path, ReadOptions? options = null) => throw RecordingFiles.Unknown(path, options);
}
