using Harken.Numerics;

namespace Harken.Transforms;

/// <summary>A genetic algorithm over chromosomes of up to 128 bits: tournament selection, uniform crossover, mutation and elitism.</summary>
/// <param name="Population">Chromosomes in a generation.</param>
/// <param name="Generations">How often they breed.</param>
/// <param name="Crossover">The chance that a child has two parents rather than one.</param>
/// <param name="Mutations">How many of a child's genes flip, on average.</param>
/// <param name="Elite">How many of the fittest pass on unchanged.</param>
internal sealed record GeneticSearch(int Population, int Generations, double Crossover, double Mutations, int Elite)
{
    private const int TournamentSize = 3;

    /// <summary>The fittest chromosome met. No chromosome is scored twice, and those of a generation are scored in parallel.</summary>
    public UInt128 Run(int genes, Func<UInt128, double> fitness, Rng random)
    {
        Dictionary<UInt128, double> known = [];
        var all = UInt128.MaxValue >> (128 - genes);
        var population = new UInt128[Population];
        foreach (ref var chromosome in population.AsSpan())
            chromosome = RandomBits(random) & all;

        var best = population[0];
        for (int generation = 0; ; generation++)
        {
            UInt128[] unseen = [.. population.Distinct().Where(chromosome => !known.ContainsKey(chromosome))];
            double[] scores = Workers.Map(unseen.Length, i => fitness(unseen[i]));
            for (int i = 0; i < unseen.Length; i++)
                known[unseen[i]] = scores[i];
            UInt128[] ranked = [.. population.OrderByDescending(chromosome => known[chromosome])];
            best = known[ranked[0]] > known[best] ? ranked[0] : best;
            if (generation == Generations)
                return best;
            for (int i = 0; i < population.Length; i++)
                population[i] = i < Elite ? ranked[i] : Breed(ranked, genes, random);
        }
    }

    private static UInt128 RandomBits(Rng random) => new(random.NextBits(), random.NextBits());

    private static UInt128 Tournament(UInt128[] ranked, Rng random)
    {
        int winner = ranked.Length;
        for (int i = 0; i < TournamentSize; i++)
            winner = Math.Min(winner, random.Next(ranked.Length));
        return ranked[winner];
    }

    private UInt128 Breed(UInt128[] ranked, int genes, Rng random)
    {
        var child = Tournament(ranked, random);
        if (random.NextDouble() < Crossover)
            child ^= (child ^ Tournament(ranked, random)) & RandomBits(random);
        double chance = Math.Min(0.5, Mutations / genes);
        for (int gene = 0; gene < genes; gene++)
        {
            if (random.NextDouble() < chance)
                child ^= UInt128.One << gene;
        }

        return child;
    }
}
