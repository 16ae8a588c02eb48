// Trains and scores the model behind Recognizer.BuiltIn, through the public API alone. See docs/built-in-model.md.
using Harken;
using Harken.BuiltInModel;
using Harken.Data;
using Harken.Recognition;
using Harken.Signals;

try
{
    switch (args)
    {
        case ["train", var dsads, var motionSense, var output]:
            Train([.. Wearing.Dsads(dsads), .. Wearing.MotionSense(motionSense)]).Save(output);
            Console.WriteLine($"Wrote {output} ({new FileInfo(output).Length:N0} bytes).");
            return 0;
        case ["validate", var dsads, var motionSense]:
            Validate([.. Wearing.Dsads(dsads), .. Wearing.MotionSense(motionSense)]);
            return 0;
        case ["score", var model, .. var sets] when sets.Length > 0:
            var scores = new Scores();
            scores.Add(Recognizer.Load(model), sets.SelectMany(Wearing.Any), wearing => wearing.Placement);
            scores.Print();
            return 0;
        default:
            Console.Error.WriteLine("Usage: train DSADS MOTIONSENSE OUTPUT | validate DSADS MOTIONSENSE | score MODEL DATA...");
            return 2;
    }
}
catch (HarkenException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

static Recognizer Train(IEnumerable<Wearing> wearings)
{
    var data = Dataset.FromSources("built-in", [.. Disturbances.ForTraining(wearings)]);
    return (Recipe.Parse("everyday") with { Name = "built-in" }).Fit(data with { Windowing = Windowing.Sliding(5) });
}

static void Validate(Wearing[] all)
{
    const int Folds = 2;
    var scores = new Scores();
    string[] people = [.. all.Select(wearing => wearing.Source.Subject).Distinct()];
    for (int fold = 0; fold < Folds; fold++)
    {
        var isTested = all.ToLookup(wearing => Array.IndexOf(people, wearing.Source.Subject) % Folds == fold);
        scores.Add(Train(isTested[false]), isTested[true], wearing => $"New people: {wearing.Placement}");
    }

    var isPocket = all.ToLookup(wearing => wearing.Placement == Wearing.Pocket);
    scores.Add(Train(isPocket[false]), isPocket[true], _ => "DSADS alone, on MotionSense");
    scores.Add(Train(isPocket[true]), isPocket[false].Where(wearing => wearing.Placement == "leg"), _ => "MotionSense alone, on DSADS legs");
    scores.Print();
}
