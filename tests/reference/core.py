#!/usr/bin/python3
"""Writes core.json: what NumPy, SciPy and scikit-learn give for the core's features, filters, transforms, learners and metrics."""
import json
from pathlib import Path

import numpy as np
import scipy
import sklearn
from scipy import signal, stats
from sklearn import metrics
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import Ridge
from sklearn.neighbors import KNeighborsClassifier

RATE = 25
random = np.random.default_rng(1)


def spectrum(x):
    return np.fft.rfftfreq(len(x), 1 / RATE)[1:], np.abs(np.fft.rfft(x - x.mean()))[1:]


def in_time(x):
    c = x - x.mean()
    return [x.mean(), x.std(), np.sqrt(np.mean(x ** 2)), x.max(), x.min(), np.median(x), np.sum(x[1:] * x[:-1] < 0), stats.skew(x),
            stats.kurtosis(x, fisher=False), *np.quantile(x, [0.25, 0.75]), c[1:] @ c[:-1] / (c @ c)]


def in_frequency(x):
    hz, amplitude = spectrum(x)
    power = amplitude ** 2
    return [np.average(hz, weights=power), hz[np.searchsorted(np.cumsum(power), power.sum() / 2)], stats.entropy(power),
            power.sum() / len(x), hz[power.argmax()], np.average(hz, weights=amplitude)]


def extended(x):
    d, quarter = np.diff(x), len(x) // 4
    hz, amplitude = spectrum(x)
    edges = [0.1, 0.8, 1.5, 2.2, 3, 4.5, 6.5, 9, np.inf]
    bands = [np.log(2 * np.sum(amplitude[(hz > low - 1e-9) & (hz < high - 1e-9)] ** 2) / len(x) ** 2 + 1e-12) for low, high in zip(edges, edges[1:])]
    return [*in_time(x), *in_frequency(x), *in_time(d), *in_frequency(np.r_[d.mean(), d]), *bands, x[-quarter:].mean() - x[:quarter].mean()]


def series(length):
    x = (np.sin(np.arange(length) * random.uniform(0.2, 1)) + random.gamma(2, 0.4, length) + random.choice([-0.8, 9.8])).round(3)
    return {"samples": x, "statistics": extended(x)}


def butterworth(order, kind):
    sections = signal.butter(order, 3, kind, fs=RATE, output="sos")
    return {"order": order, "kind": kind, "output": signal.sosfilt(sections, noise, zi=signal.sosfilt_zi(sections) * noise[0])[0]}


def learners(rows, columns):
    y = np.r_[0, 1, 2, random.choice(3, rows - 3, p=[0.5, 0.3, 0.2])]
    x = (random.normal(size=(rows, columns)) * random.uniform(0.5, 2, columns) + 0.8 * np.eye(3, columns)[y] + 3).round(2)
    test = (random.normal(size=(6, columns)) + 3.3).round(2)
    weights = (rows / 3 / np.bincount(y))[y]
    pca = PCA(3).fit(x)
    signs = np.sign(pca.components_[range(3), np.abs(pca.components_).argmax(1)])
    return {
        "x": x, "y": y, "test": test, "pca": pca.transform(test) * signs,
        "kaiser": int(np.sum(PCA().fit(x).explained_variance_ > x.var(0, ddof=1).mean())),
        "for80": int(PCA(0.8).fit(x).n_components_),
        "lda": LinearDiscriminantAnalysis(solver="lsqr", shrinkage=0.2).fit(x, y).predict_proba(test),
        "ridge": Ridge(5).fit(x, np.eye(3)[y]).predict(test),
        "balancedRidge": Ridge(5).fit(x, np.eye(3)[y], sample_weight=weights).predict(test),
        "knn": KNeighborsClassifier(5, weights="distance").fit(x, y).predict_proba(test),
        "knn1": KNeighborsClassifier(5, weights="distance", p=1).fit(x, y).predict_proba(test),
    }


def scores():
    truth = random.choice(4, 60, p=[0.5, 0.3, 0.15, 0.05])
    predicted = np.where(random.random(60) < 0.7, truth, random.choice(3, 60))
    novelty = (random.normal(size=60) + (truth == 1)).round(1)
    means = {kind: metrics.precision_recall_fscore_support(truth, predicted, average=kind, zero_division=0)[:3] for kind in ("macro", "weighted")}
    specificity = [metrics.recall_score(truth != c, predicted != c) for c in range(4)]
    return {"truth": truth, "predicted": predicted, **means, "specificity": specificity, "accuracy": [metrics.accuracy_score(truth, predicted)],
            "novelty": novelty, "auroc": [metrics.roc_auc_score(truth == 1, novelty)]}


def plain(value):
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, np.ndarray)):
        return [plain(item) for item in value]
    return value if isinstance(value, str) else int(value) if isinstance(value, (int, np.integer)) else float(f"{value:.7g}")


noise = (random.normal(size=40) + 5).round(2)
answers = {
    "versions": f"numpy {np.__version__}, scipy {scipy.__version__}, scikit-learn {sklearn.__version__}",
    "series": [series(length) for length in (16, 77, 125, 150, 131)],
    "noise": noise, "filters": [butterworth(order, kind) for order in (1, 3, 4) for kind in ("lowpass", "highpass")],
    "tall": learners(60, 6), "wide": learners(15, 24), "metrics": scores(),
}
Path(__file__).with_suffix(".json").write_text(json.dumps(plain(answers), separators=(",", ":")) + "\n")
