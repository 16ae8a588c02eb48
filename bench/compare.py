#!/usr/bin/python3
"""Runs Harken beside pandas, NumPy, SciPy and scikit-learn, and prints the table of docs/performance.md.

Usage, from the repository's root: bench/compare.py DSADS_FOLDER

Both sides may use every core. It takes about ten minutes, and wants the machine to itself.
"""
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.linalg
import sklearn
from sklearn.ensemble import RandomForestClassifier
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

SIZE = 4096


def timed(work, times=1):
    """The result, and the best time in seconds."""
    best = np.inf
    for _ in range(times):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return result, best


def output(*words):
    return subprocess.run([str(word) for word in words], check=True, stdout=subprocess.PIPE, text=True).stdout


def describe(x):
    """stats18 of x[window, channel, sample] at 25 Hz."""
    n = x.shape[2]
    mean = x.mean(2, keepdims=True)
    deviation = x.std(2, keepdims=True)
    z = (x - mean) / (deviation + 1e-15)
    squares = z * z
    low, first, median, third, high = np.quantile(x, [0, 0.25, 0.5, 0.75, 1], axis=2)
    hz = np.fft.rfftfreq(n, 1 / 25)[1:]
    size = np.abs(np.fft.rfft(x)[:, :, 1:]) + 1e-15
    energy = np.einsum("wck,wck->wc", size, size)
    density = size ** 2 / energy[:, :, None]
    columns = [mean[:, :, 0], deviation[:, :, 0], np.hypot(mean, deviation)[:, :, 0], high, low, median,
               np.count_nonzero(x[:, :, :-1] * x[:, :, 1:] < 0, 2), np.einsum("wct,wct->wc", squares, z) / n,
               np.einsum("wct,wct->wc", squares, squares) / n, first, third, np.einsum("wct,wct->wc", z[:, :, :-1], z[:, :, 1:]) / n,
               density @ hz, hz[np.argmax(density.cumsum(2) >= 0.5, 2)], -np.einsum("wck,wck->wc", density, np.log(density)),
               energy / n, hz[size.argmax(2)], size @ hz / size.sum(2)]
    return np.dstack(columns).reshape(len(x), -1)


def leave_one_out(model, table, labels, people):
    """Seconds to fit and predict, and accuracy."""
    seconds = right = 0
    for person in set(people):
        tested = people == person
        scaled = StandardScaler().fit(table[~tested]).transform(table)
        answers, spent = timed(lambda: model.fit(scaled[~tested], labels[~tested]).predict(scaled[tested]))
        seconds, right = seconds + spent, right + np.sum(answers == labels[tested])
    return seconds, right / len(labels)


def row(work, peer, theirs, ours, note=""):
    def show(seconds):
        return f"{seconds:.3g} s" if seconds > 0.1 else f"{1e3 * seconds:.3g} ms" if seconds > 1e-3 else f"{1e6 * seconds:.3g} µs"

    print(f"| {work} | {peer} | {show(theirs)} | {show(ours)} | {theirs / ours:.3g} | {note} |", flush=True)


def compare_algebra(benchmarks):
    """These are brief enough for a busy neighbour to spoil, so the sides take turns and each keeps its best. Returns our figures."""
    a = np.random.default_rng(0).standard_normal((SIZE, SIZE), np.float32)
    definite = np.asfortranarray(a[:64].T @ a[:64] + 64 * np.eye(SIZE, dtype=np.float32))
    rounds = pd.DataFrame(json.loads(output(benchmarks, "figures")) | {
        "theirGEMM": timed(lambda: a @ a, 4)[1],
        "theirCholesky": timed(lambda: scipy.linalg.lapack.spotrf(definite, lower=True, clean=False), 10)[1]} for _ in range(3))
    best = rounds.min()
    for name, flops in ("GEMM", 2 * SIZE ** 3), ("Cholesky", SIZE ** 3 / 3):
        rates = f"{flops / best[name.lower()] / 1e9:.0f} GFLOP/s of {rounds.peakFlops.max() / 1e9:.0f}"
        row(f"{name}, float32, n = {SIZE}", "OpenBLAS", best["their" + name], best[name.lower()], rates)
    return best


def compare(dsads, harken, benchmarks):
    windows = [dsads, "--window", 5, "--overlap", 0, "--json"]

    def evaluate(recipe):
        return json.loads(output(harken, "evaluate", *windows, "--split", "loso", "--recipe", recipe))["results"][0]

    paths = sorted(dsads.rglob("a*/p*/s*.txt"))
    labels, people = np.array([path.parts[-3:-1] for path in paths]).T
    samples, reading = timed(lambda: np.stack([pd.read_csv(path, header=None).to_numpy().T for path in paths]))
    table, describing = timed(lambda: np.concatenate([describe(part) for part in np.array_split(samples, 20)]))
    ours = json.loads(output(harken, "features", *windows))
    row(f"Reading {len(paths):,} files", "pandas", reading, ours["readSeconds"], f"{sum(path.stat().st_size for path in paths) / 1e6:.0f} MB of text")
    row("`stats18`", "NumPy", describing, ours["featureSeconds"])

    peers = {}
    for name, model, recipe in (("Random forest", RandomForestClassifier(n_jobs=-1, random_state=0), "stats18/random-forest:trees=100"),
                                ("RBF SVM", SVC(), "stats18/standardize/svm")):
        seconds, accuracy = peers[name] = leave_one_out(model, table, labels, people)
        ours = evaluate(recipe)
        row(f"{name}, eight folds", "scikit-learn", seconds, ours["fitSeconds"] + ours["predictSeconds"], f"{ours['accuracy']:.1%} against {accuracy:.1%}")
    for recipe in "fast", "auto":
        ours, seconds = timed(lambda: evaluate(recipe))
        forest, accuracy = peers["Random forest"]
        row(f"The whole run with `{recipe}`", "the forest's whole run", reading + describing + forest, seconds, f"{ours['accuracy']:.1%} against {accuracy:.1%}")

    ours = compare_algebra(benchmarks)
    six = table[:, :6 * 18]
    forest = RandomForestClassifier(n_jobs=-1, random_state=0).fit(six, labels).set_params(n_jobs=1)
    row("One six-channel window with `fast`", "a forest on one row", timed(lambda: forest.predict(six[:1]), 200)[1], ours["window"], f"{ours['windowBytes']:g} bytes allocated")


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        programs = [Path(folder, name, name) for name in ("Harken.Cli", "Harken.Benchmarks")]
        for parent, program in zip(("src", "bench"), programs):
            output("dotnet", "publish", Path(parent, program.name), "-c", "Release", "-o", program.parent)
        info = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
        name = re.search(r"model name\s*: (.*)", info)
        print(f"{os.cpu_count()} cores of {name[1] if name else 'an unnamed processor'}, {'with' if 'avx512f' in info else 'without'} AVX-512; "
              f".NET SDK {output('dotnet', '--version').strip()}, pandas {pd.__version__}, NumPy {np.__version__}, scikit-learn {sklearn.__version__}\n")
        print("| Work | Peer | Its time | Harken's | Times as fast | |\n|---|---|--:|--:|--:|---|")
        compare(Path(sys.argv[1]), *programs)


if __name__ == "__main__":
    main()
