"""Writes arma.json: what statsmodels makes of one simulated ARMA(2, 1) series."""
import json
from pathlib import Path

import numpy as np
import statsmodels
from scipy.signal import lfilter
from scipy.stats import chi2
from statsmodels.regression.linear_model import OLS, burg, yule_walker
from statsmodels.tsa.arima.estimators.hannan_rissanen import hannan_rissanen
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.stattools import acf, pacf

shocks = np.random.default_rng(0).normal(size=400)
x = (3 + lfilter([1, 0.5], [1, -0.9, 0.4], shocks)[100:]).round(3)
y = (0.5 * x + shocks[:300]).round(3)
centred = x - x.mean()


def two_step(p, q):
    found = hannan_rissanen(x, p, q, unbiased=False)[0]
    return [*found.ar_params, *found.ma_params]


def lagged(order):
    return OLS(centred[3:], np.column_stack([centred[3 - lag:-lag] for lag in range(1, order + 1)])).fit()


small, large = lagged(1), lagged(3)
exact = ARIMA(x, order=(2, 0, 1)).fit()
Path(__file__).with_suffix(".json").write_text(json.dumps({
    "versions": {"numpy": np.__version__, "statsmodels": statsmodels.__version__},
    "x": x.tolist(), "y": y.tolist(),
    "statistics": [x.mean(), np.sqrt((x * x).mean()), x.var(), x.std(), np.corrcoef(x, y)[0, 1]],
    "acf": acf(x, nlags=12, fft=False)[1:].tolist(), "pacf": pacf(x, 12, method="ldb")[1:].tolist(),
    "burg": burg(x, 8)[0].tolist(), "yuleWalker": yule_walker(x, 8, method="mle")[0].tolist(),
    "ma3": two_step(0, 3), "arma21": two_step(2, 1), "likelihood21": [*exact.arparams, *exact.maparams],
    "ratio": [small.nobs, small.ssr, large.ssr, large.compare_lr_test(small)[0]], "critical": chi2.isf(0.05, [1, 2]).tolist(),
}, separators=(",", ":")) + "\n")
