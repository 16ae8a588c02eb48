using Harken.Signals;

namespace Harken.Features;

/// <summary>One unbroken movement of a joint.</summary>
/// <param name="Channel">The angle that changed.</param>
/// <param name="Start">Seconds into the segment.</param>
/// <param name="Seconds">How long it took.</param>
/// <param name="Degrees">By how much; negative if the angle fell.</param>
internal readonly record struct Stroke(int Channel, double Start, double Seconds, float Degrees);

/// <summary>How the joints moved in one segment, gathered frame by frame in bounded memory from the same tendencies as <c>hlf</c> counts.</summary>
internal sealed class MovementSummary(SignalLayout layout)
{
    /// <summary>Smaller strokes are within what skin and straps move by.</summary>
    public const float LeastDegrees = 10;

    /// <summary>The template magnitude, small so that a slow exercise still counts as movement.</summary>
    private const float Magnitude = 1.5f;

    private const int MostStrokesKept = 4;

    private readonly int _pieceLength = Math.Max(3, layout.Samples(0.2));
    private long _samples;
    private int _filled;

    public IReadOnlyList<Angle> Angles { get; } = [.. layout.Channels.Select((_, c) => new Angle(c))];

    public double Seconds => _samples / layout.RateHz;

    public void Add(ReadOnlySpan<float> frame)
    {
        for (int c = 0; c < frame.Length; c++)
            Angles[c].Add(frame[c], _filled, _pieceLength);
        _samples++;
        if (++_filled == _pieceLength)
            EndPiece();
    }

    /// <summary>Ends the strokes under way. Call at a gap, and after the last frame.</summary>
    public void Break()
    {
        if (_filled > 1)
            EndPiece();
        _filled = 0;
        foreach (var angle in Angles)
            angle.Break();
    }

    private void EndPiece()
    {
        foreach (var angle in Angles)
            angle.EndPiece(_filled, (_samples - _filled) / layout.RateHz, _filled / layout.RateHz);
        _filled = 0;
    }

    /// <summary>What one angle did.</summary>
    public sealed class Angle(int channel)
    {
        private readonly List<Stroke> _first = [];
        private float[]? _piece;
        private Tendency _tendency = Tendency.Hold;
        private (double Start, double Seconds, float Low, float High) _open;

        public int Channel => channel;

        public float Low { get; private set; } = float.PositiveInfinity;

        public float High { get; private set; } = float.NegativeInfinity;

        /// <summary>The range of motion.</summary>
        public float Range => High - Low;

        /// <summary>The number of rising strokes and their seconds in all.</summary>
        public (int Count, double Seconds) Rises { get; private set; }

        public (int Count, double Seconds) Falls { get; private set; }

        /// <summary>The first few strokes.</summary>
        public IReadOnlyList<Stroke> First => _first;

        internal void Add(float degrees, int at, int pieceLength)
        {
            (_piece ??= new float[pieceLength])[at] = degrees;
            (Low, High) = (Math.Min(Low, degrees), Math.Max(High, degrees));
        }

        internal void EndPiece(int length, double start, double seconds)
        {
            var piece = _piece.AsSpan(0, length);
            Span<Tendency> tendency = stackalloc Tendency[1];
            Tendencies.Classify(piece, length, [Magnitude], printed: false, tendency);
            if (tendency[0] != _tendency)
            {
                EndStroke();
                (_tendency, _open) = (tendency[0], (start, 0, piece[0], piece[0]));
            }

            _open.Seconds += seconds;
            foreach (float degrees in piece)
                (_open.Low, _open.High) = (Math.Min(_open.Low, degrees), Math.Max(_open.High, degrees));
        }

        internal void Break()
        {
            EndStroke();
            (_tendency, _piece) = (Tendency.Hold, null);
        }

        private void EndStroke()
        {
            if (_tendency == Tendency.Hold || _open.High - _open.Low < LeastDegrees)
                return;
            if (_tendency == Tendency.Rise)
                Rises = (Rises.Count + 1, Rises.Seconds + _open.Seconds);
            else
                Falls = (Falls.Count + 1, Falls.Seconds + _open.Seconds);
            if (_first.Count < MostStrokesKept)
                _first.Add(new Stroke(channel, _open.Start, _open.Seconds, (_open.High - _open.Low) * (_tendency == Tendency.Rise ? 1 : -1)));
        }
    }
}
