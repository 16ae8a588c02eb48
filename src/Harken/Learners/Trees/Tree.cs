using System.Runtime.CompilerServices;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>A test or a vote. A leaf is a chain of votes, so a pure one takes a single node however many classes there are.</summary>
/// <param name="Feature">The column that a test reads; in a vote, the complement of the class.</param>
/// <param name="Value">A test's threshold, or what a vote adds to its class.</param>
/// <param name="Next">
/// A test goes here if the value is at most the threshold, else to the node after. A vote goes on here, or ends at 0.
/// </param>
internal readonly record struct TreeNode(int Feature, float Value, int Next)
{
    public bool IsTest => Feature >= 0;

    public static TreeNode Vote(int label, float amount, int next = 0) => new(~label, amount, next);
}

/// <summary>A decision tree or a list of rules as one flat array, whose links all lead forwards.</summary>
internal sealed class Tree(TreeNode[] nodes)
{
    public ReadOnlySpan<TreeNode> Nodes => nodes;

    public static void Save(StateWriter state, Tree[] trees)
    {
        int[] sizes = [.. trees.Select(tree => tree.Nodes.Length)], features = new int[sizes.Sum()], links = new int[features.Length];
        float[] values = new float[features.Length];
        int at = 0;
        foreach (var tree in trees)
        {
            foreach (var node in tree.Nodes)
                (features[at], values[at], links[at++]) = node;
        }

        state.Write("sizes", sizes);
        state.Write("features", features);
        state.Write("values", values);
        state.Write("links", links);
    }

    public static Tree[] Load(StateReader state, int columns, int classCount)
    {
        int[] features = state.Ints("features", StateReader.Any, -classCount, columns - 1);
        int[] sizes = state.Ints("sizes", StateReader.Any, 1, features.Length), links = state.Ints("links", features.Length, 0, features.Length);
        float[] values = state.Floats("values", features.Length);
        StateReader.Require(sizes.Length > 0 && sizes.Sum(size => (long)size) == features.Length, "the trees' sizes do not add up");
        var trees = new Tree[sizes.Length];
        for (int t = 0, at = 0; t < trees.Length; t++)
        {
            var nodes = new TreeNode[sizes[t]];
            for (int i = 0; i < nodes.Length; i++, at++)
            {
                var node = nodes[i] = new TreeNode(features[at], values[at], links[at]);
                bool leadsOn = node.Next > i && node.Next < nodes.Length - (node.IsTest ? 1 : 0);
                StateReader.Require(leadsOn || (!node.IsTest && node.Next == 0), "a tree's link does not lead downwards");
            }

            trees[t] = new Tree(nodes);
        }

        return trees;
    }

    /// <summary>A copy in which every vote counts <paramref name="factor"/> times.</summary>
    public Tree Scaled(float factor) => new(Array.ConvertAll(nodes, node => node.IsTest ? node : node with { Value = node.Value * factor }));

    /// <summary>The class of the first vote that a row reaches.</summary>
    [MethodImpl(Simd.Hot)]
    public int FirstVote(ReadOnlySpan<float> row)
    {
        var node = nodes[0];
        while (node.IsTest)
            node = nodes[node.Next + Unsafe.BitCast<bool, byte>(row[node.Feature] > node.Value)];
        return ~node.Feature;
    }

    /// <summary>Adds the votes of the leaf that a row reaches.</summary>
    [MethodImpl(Simd.Hot)]
    public void AddVotes(ReadOnlySpan<float> row, Span<float> scores)
    {
        int at = 0;
        do
        {
            ref readonly var node = ref nodes[at];
            at = node.Next;
            if (node.IsTest)
                at += Unsafe.BitCast<bool, byte>(row[node.Feature] > node.Value);
            else
                scores[~node.Feature] += node.Value;
        }
        while (at != 0);
    }
}
