using Harken.Data;
using Harken.Recognition;

namespace Harken.IO.Tests;

public sealed class BuiltInOnRealDataTests
{
    [Fact]
    public void The_built_in_model_recognises_the_people_of_HAPT_whom_it_never_saw()
    {
        Dictionary<string, string> truth = new()
        {
            ["walking"] = "walking",
            ["walking_upstairs"] = "stairs",
            ["walking_downstairs"] = "stairs",
            ["sitting"] = "still",
            ["standing"] = "still",
            ["laying"] = "still",
        };
        var hits = from recording in Dataset.Open(RealData.Set("hapt")).Recordings
                   from window in Recognizer.BuiltIn.Predict(recording.AsSource())
                   from span in recording.Annotations
                   where truth.ContainsKey(span.Label) && span.Start <= window.Start && window.End <= span.End
                   select window.Label == truth[span.Label] ? 1.0 : 0;

        Assert.InRange(hits.Average(), 0.9, 1);
    }
}
