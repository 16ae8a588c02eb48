using Harken.IO.Files;
using Harken.Signals;

namespace Harken.IO.Wearables;

/// <summary>
/// Opens the binary files of research wearables. Their headers can name the wearer; only what decoding needs is ever taken
/// from them.
/// </summary>
internal static class WearableFiles
{
    /// <summary>Null if the file is of another kind.</summary>
    public static RecordingSource? TryOpen(StoredFile file)
    {
        if (file.Extension == ".gt3x")
            return Gt3xDecoder.Open(file);
        if (file.Extension is ".csv" or ".txt" or ".json" or ".zip")
            return null;
        ReadOnlySpan<byte> start = file.ReadStart(32);
        return file.Extension == ".cwa" || start.StartsWith(CwaDecoder.Signature) ? CwaDecoder.Open(file)
            : start.IndexOf(GeneActivDecoder.Signature) >= 0 ? GeneActivDecoder.Open(file)
            : null;
    }
}
