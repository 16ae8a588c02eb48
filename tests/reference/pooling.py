#!/usr/bin/env python3
"""Writes pooling.json: handcrafted features, subspace pooling and eigenvector sums of score sequences, by NumPy and SciPy."""
import json
from pathlib import Path

import numpy as np
import scipy
from scipy import stats

random = np.random.default_rng(0)


def handcrafted(x, printed):
    centred = x - x.mean()
    power = np.abs(np.fft.rfft(centred))[1:] ** 2
    level = x if printed else centred
    first, second = np.abs(np.diff(x)).mean(), np.abs(np.diff(x, 2)).mean()
    orders = [np.sort(x)[0], np.abs(x).sum(), np.sort(x)[1], np.linalg.norm(x)] if printed else [first, first / x.std(), second, second / x.std()]
    return [x.max(), x.min(), x.mean(), x.std(), (level[1:] * level[:-1] < 0).sum(), *np.percentile(x, [20, 50, 80]), stats.iqr(x),
            stats.skew(x), stats.kurtosis(x, fisher=False), centred[1:] @ centred[:-1] / (centred @ centred), *orders,
            power.sum() / len(x), stats.entropy(power)]


def subspace(steps):
    _, values, vectors = np.linalg.svd(steps, full_matrices=False)
    signs = np.sign(vectors[np.arange(len(vectors)), np.abs(vectors).argmax(1)])
    return (vectors * (signs * values)[:, None] / np.sqrt(len(steps)))[:3].ravel()


def sums(table):
    _, values, vectors = np.linalg.svd(table, full_matrices=False)
    values = values ** 2
    count = 1 + (np.cumsum(values) < 0.95 * values.sum()).sum()
    return (values / values[0])[:count] @ np.abs(vectors[:count])


def case(count):
    steps = random.dirichlet([2, 1, 1, 0.5, 0.5, 0.5], count).round(3)
    answers = {"scores": steps.T, "handcrafted": np.ravel([handcrafted(x, False) for x in steps.T]), "printed": np.ravel([handcrafted(x, True) for x in steps.T]),
               "svd": subspace(steps), "pca": subspace(steps - steps.mean(0)), "svdSums": sums(steps), "pcaSums": sums(steps - steps.mean(0))}
    return {name: value.round(6).tolist() for name, value in answers.items()}


Path(__file__).with_suffix(".json").write_text(json.dumps(
    {"versions": {"scipy": scipy.__version__, "numpy": np.__version__}, "long": case(18), "short": case(5)}) + "\n")
