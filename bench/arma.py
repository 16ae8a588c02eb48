"""Times the `arma` features against statsmodels' ARIMA fit on the same simulated windows, each on one thread.

Usage: arma.py HARKEN    (the path of the program; needs NumPy, SciPy, pandas and statsmodels)

For each axis statsmodels fits one ARMA(2, 2) by maximum likelihood. Harken fits AR, MA and ARMA models by its
closed-form estimators, and searches their orders; its time includes compiling them.
"""
import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import json
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from statsmodels.tsa.arima.model import ARIMA

RATE, LENGTH, WINDOWS, PEER_WINDOWS = 50, 100, 10_000, 20

signal = lfilter([1, 0.5, 0.2], [1, -1.2, 0.5], np.random.default_rng(0).normal(size=(3, WINDOWS * LENGTH))) + [[0], [0], [9.81]]
with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "samples.csv"
    index = np.arange(signal.shape[1])
    pd.DataFrame({"subject": 1, "label": np.where(index < len(index) // 2, "a", "b"), "time (s)": index / RATE,
                  **{f"acc_{axis} (m/s^2)": row for axis, row in zip("xyz", signal)}}).to_csv(path, index=False, float_format="%.4f")
    ours = json.loads(subprocess.run([sys.argv[1], "features", path, "--set", "arma", "--window", str(LENGTH / RATE), "--overlap", "0",
                                      "--threads", "1", "--json"], check=True, stdout=subprocess.PIPE).stdout)

warnings.simplefilter("ignore")
ARIMA(signal[0, :LENGTH], order=(2, 0, 2)).fit()
start = time.perf_counter()
for series in signal[:, :PEER_WINDOWS * LENGTH].reshape(-1, LENGTH):
    ARIMA(series, order=(2, 0, 2)).fit()
peer, own = (time.perf_counter() - start) / PEER_WINDOWS, ours["featureSeconds"] / ours["windows"]
print(f"per three-axis window: statsmodels {1e3 * peer:.1f} ms, Harken {1e6 * own:.1f} µs, {peer / own:.0f} times as fast")
