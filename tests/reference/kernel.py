#!/usr/bin/env python3
"""Writes kernel.json: scikit-learn's support vector machines, and kernel discriminants from the scatter matrices' eigenproblem."""
import json
from pathlib import Path

import numpy as np
import scipy
import scipy.linalg
import sklearn
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.svm import SVC, LinearSVC

random = np.random.default_rng(0)
counts = np.array([50, 30, 11])
y = np.repeat(np.arange(3), counts)
x = (random.normal(size=(len(y), 4)) + 1.5 * np.eye(4)[y] + [3, 0, -2, 1]).round(3)
queries = (1.3 * random.normal(size=(12, 4)) + x.mean(0)).round(3)


def svc(**options):
    model = SVC(tol=1e-6, decision_function_shape="ovo", **options).fit(x, y)
    return {"decisions": model.decision_function(queries).round(5).tolist(), "answers": model.predict(queries).tolist(), "vectors": len(model.support_)}


def linear(loss):
    model = LinearSVC(C=0.5, loss=loss, dual=True, tol=1e-8, max_iter=10 ** 6, random_state=0).fit(x - x.mean(0), y)
    return model.decision_function(queries - x.mean(0)).round(5).tolist()


def kda(gamma, ridge):
    """Maximises between-class over total scatter plus ridge times the squared norm, in the kernel's space."""
    values, vectors = np.linalg.eigh(rbf_kernel(x, gamma=gamma))
    root = vectors / np.sqrt(values)
    features = rbf_kernel(x, gamma=gamma) @ root
    mean = features.mean(0)
    means = np.array([features[y == c].mean(0) - mean for c in range(3)])
    total = (features - mean).T @ (features - mean) + ridge * np.eye(len(y))
    directions = scipy.linalg.eigh(means.T @ (counts[:, None] * means), total)[1][:, ::-1][:, :2]
    return ((rbf_kernel(queries, x, gamma=gamma) @ root - mean) @ directions).T.round(6).tolist()


Path(__file__).with_suffix(".json").write_text(json.dumps({
    "versions": {"scikit-learn": sklearn.__version__, "scipy": scipy.__version__, "numpy": np.__version__},
    "x": x.tolist(), "y": y.tolist(), "queries": queries.tolist(),
    "rbf": svc(C=2, gamma=0.3),
    "scale": svc(gamma=1 / x.var(0).sum()),
    "linear": svc(C=0.7, kernel="linear"),
    "balanced": svc(gamma=0.3, class_weight="balanced"),
    "majority": svc(gamma=0.3, class_weight={0: 1, 1: 2, 2: 5}),
    "hinge": linear("hinge"), "squaredHinge": linear("squared_hinge"),
    "kda": kda(0.125, 0.1),
}) + "\n")
