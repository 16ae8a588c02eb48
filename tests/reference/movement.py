#!/usr/bin/env python3
"""Writes movement.json: Algorithm 1 of López-Nava (2018) with a full warping table, and SciPy's spectra and Cardan angles."""
import json
from pathlib import Path

import numpy as np
import scipy
from scipy import signal
from scipy.spatial.transform import Rotation

RATE = 20
random = np.random.default_rng(5)
time = np.arange(160) / RATE
angle = np.round(12 + 50 * np.sin(2 * np.pi * 0.7 * time) * np.sin(0.5 * time) + 9 * np.sin(2 * np.pi * 3 * time) + random.normal(0, 2, 160), 2)


def warp(a, b):
    table = np.full((len(a) + 1, len(b) + 1), np.inf)
    table[0, 0] = 0
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            table[i + 1, j + 1] = abs(x - y) + min(table[i, j], table[i, j + 1], table[i + 1, j])
    return round(table[-1, -1], 6)  # So that a tie goes to the first template, as in the paper.


def counts(pieces):
    for m in 15, 30, 45, np.ptp(angle), np.ptp(angle) / 2:
        nearest = [np.argmin([warp(piece, template) for template in ((-m, 0, m), (m, 0, -m), (0, 0, 0))]) for piece in pieces]
        yield from np.bincount(nearest, minlength=3).tolist()


# Twice the transform length gives the midpoints of the 0.25 Hz steps as its odd bins.
taper = np.sin(np.pi * (np.arange(80) + 0.5) / 80) ** 2
density = signal.welch(angle, RATE, taper, noverlap=40, nfft=160)[1][1:48:2]
cardan = np.round(random.uniform([-50, -60, -60], [130, 60, 60], (12, 3)), 1)

Path(__file__).with_suffix(".json").write_text(json.dumps({
    "versions": {"numpy": np.__version__, "scipy": scipy.__version__},
    "angle": angle.tolist(),
    "printed": list(counts([angle[i:i + 7] for i in range(0, 160, 7)])),
    "centred": [n / 32 for n in counts([piece - piece.mean() for piece in angle.reshape(32, 5)])],
    "time": [angle.mean(), angle.std(), np.ptp(angle), np.count_nonzero(np.diff(angle < angle.mean())) / 8, np.sqrt(np.mean(angle ** 2))],
    "bands": (0.25 * density.reshape(3, 8).sum(1)).tolist(),
    "cardan": cardan.tolist(),
    "quaternions": Rotation.from_euler("XYZ", cardan, degrees=True).as_quat().round(7).tolist(),
}) + "\n")
