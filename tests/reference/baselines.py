#!/usr/bin/env python3
"""Writes baselines.json: scikit-learn's answers, or plain NumPy's where it lacks the method, on one small table."""
import json
from pathlib import Path

import numpy as np
import scipy
import sklearn
from scipy.special import softmax
from scipy.stats import norm
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import NearestCentroid
from sklearn.neural_network import MLPClassifier

rng = np.random.default_rng(2016)
y = np.repeat([0, 1, 2], [40, 30, 20])
centres, mixing = rng.normal(size=(3, 5)), np.eye(5) + 0.4 * rng.normal(size=(5, 5))
x = (centres[y] + rng.normal(size=(90, 5)) @ mixing).round(2)
test = (centres[np.arange(24) % 3] + 0.8 * rng.normal(size=(24, 5)) @ mixing).round(2)
n, p = x.shape
priors, means = np.bincount(y) / n, np.array([x[y == c].mean(0) for c in range(3)])
within = x - means[y]


def discriminant(covariance, priors):
    weights = np.linalg.solve(covariance, means.T)
    return softmax(test @ weights - (means * weights.T).sum(1) / 2 + np.log(priors), axis=1)


def kernel_bayes():
    scores = np.tile(np.log(priors), (len(test), 1))
    for c in range(3):
        for column, queries in zip(x[y == c].T, test.T):
            width = 0.9 * min(column.std(), np.ptp(np.quantile(column, [0.25, 0.75])) / 1.34) * len(column) ** -0.2
            scores[:, c] += np.log(norm.pdf(queries[:, None], column, width).mean(1))
    return softmax(scores, axis=1)


def optimal_scoring(penalty, dimensions):
    """Penalised discriminant analysis by regression, as Hastie, Buja and Tibshirani (1995) derive it."""
    z, queries = (x - x.mean(0)) / x.std(0), (test - x.mean(0)) / x.std(0)
    indicators = np.eye(3)[y] / np.sqrt(priors)
    beta = np.linalg.solve(z.T @ z + penalty, z.T @ indicators)
    alpha2, theta = np.linalg.eigh(indicators.T @ z @ beta / n)
    alpha2, theta = alpha2[::-1][:dimensions], theta[:, ::-1][:, :dimensions]
    variates = beta @ theta / np.sqrt(alpha2 * (1 - alpha2))
    centroids = np.array([(z[y == c] @ variates).mean(0) for c in range(3)])
    return softmax(-(((queries @ variates)[:, None] - centroids) ** 2).sum(2) / 2 + np.log(priors), axis=1)


def james_stein(diagonal):
    """The three intensities of Ahdesmäki and Strimmer (2010), each product written out."""
    def variance_of_mean(terms):
        return terms.var(0, ddof=1) / n

    v = (within ** 2).mean(0)
    of_variances = min(1, variance_of_mean(within ** 2).sum() / ((v - np.median(v)) ** 2).sum())
    spread = np.sqrt((of_variances * np.median(v) + (1 - of_variances) * v) * n / (n - 3))
    z = within / np.sqrt(v)
    products, off = z[:, :, None] * z[:, None, :], ~np.eye(p, dtype=bool)
    r = products.mean(0)
    of_correlations = 1 if diagonal else min(1, variance_of_mean(products)[off].sum() / (r[off] ** 2).sum())
    of_priors = min(1, (1 - (priors ** 2).sum()) / ((n - 1) * ((1 / 3 - priors) ** 2).sum()))
    correlations = of_correlations * np.eye(p) + (1 - of_correlations) * r
    return discriminant(correlations * np.outer(spread, spread), of_priors / 3 + (1 - of_priors) * priors)


def mars_terms(knots, steps):
    """MARS's forward pass by brute force: a fresh least-squares fit for every candidate pair."""
    def residual(columns):
        basis = np.column_stack(columns)
        return ((np.eye(3)[y] - basis @ np.linalg.lstsq(basis, np.eye(3)[y], rcond=1e-6)[0]) ** 2).sum()

    def pair(column, knot):
        return [np.maximum(0, x[:, column] - knot), np.maximum(0, knot - x[:, column])]

    candidates = [(c, np.sort(x[:, c])[k * n // knots]) for c in range(p) for k in range(1, knots)]
    basis, chosen = [np.ones(n)], []
    for _ in range(steps):
        best = min(candidates, key=lambda candidate: residual(basis + pair(*candidate)))
        basis += pair(*best)
        chosen.append([*best, residual(basis)])
    return chosen


z, queries = (x - x.mean(0)) / x.std(0), (test - x.mean(0)) / x.std(0)
second_differences = np.diff(np.eye(p), 2, axis=0)
answers = {
    "x": x, "y": y, "test": test,
    "gaussianBayes": GaussianNB().fit(x, y).predict_proba(test),
    "kernelBayes": kernel_bayes(),
    # scikit-learn penalises alpha / 2 times the squared weights, so this is a decay of 0.5.
    "mlp": MLPClassifier((8,), "logistic", solver="lbfgs", alpha=1, max_iter=5000, tol=1e-8, random_state=0).fit(z, y).predict_proba(queries),
    "lda": LinearDiscriminantAnalysis(solver="lsqr").fit(x, y).predict_proba(test),
    "pdaRidge": optimal_scoring(20 * np.eye(p), 2),
    "pdaOneDimension": optimal_scoring(20 * np.eye(p), 1),
    "pdaSmooth": optimal_scoring(20 * second_differences.T @ second_differences, 2),
    "sda": james_stein(False),
    "sdaDiagonal": james_stein(True),
    "shrunkenCentroids": NearestCentroid(shrink_threshold=1.5).fit(x, y).centroids_,
    "marsSteps": mars_terms(10, 6),
}
versions = {"numpy": np.__version__, "scipy": scipy.__version__, "scikit-learn": sklearn.__version__}
rounded = {name: np.round(value, 5).tolist() for name, value in answers.items()}
Path(__file__).with_suffix(".json").write_text(json.dumps({"versions": versions, **rounded}, separators=(",", ":")) + "\n")
