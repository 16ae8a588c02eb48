#!/usr/bin/env python3
"""Writes comparison.json: paired tests by SciPy, and Holm's correction by statsmodels."""
import json
from pathlib import Path

import numpy as np
import scipy
import statsmodels
from scipy import stats
from statsmodels.stats.multitest import multipletests

random = np.random.default_rng(3)


def case(name, differences, wilcoxon):
    return {"name": name, "differences": differences.tolist(), "t": stats.ttest_1samp(differences, 0).pvalue, "wilcoxon": wilcoxon(differences)}


def exact(d):
    return stats.wilcoxon(d, method="exact").pvalue


def every_sign(d):
    """SciPy's exact method assumes no ties, so with them every choice of signs is tried."""
    def positive_ranks(x):
        return stats.rankdata(abs(x))[x > 0].sum()
    return stats.permutation_test((d[d != 0],), positive_ranks, permutation_type="samples", n_resamples=np.inf).pvalue


def normal(d):
    return stats.wilcoxon(d, method="approx", correction=False).pvalue


cases = [
    case("eight subjects", random.normal(0.02, 0.02, 8).round(6), exact),
    case("no real difference", random.normal(0, 0.02, 10).round(6), exact),
    case("all one way", random.uniform(-0.05, -0.01, 24).round(6), exact),
    case("ties and zeros", random.integers(-2, 5, 13) / 100, every_sign),
    case("many pairs", random.integers(-9, 12, 260) / 100, normal),
]
p = [0.01, 0.04, 0.03, 0.005, 0.6, 0.04, 0.7]
Path(__file__).with_suffix(".json").write_text(json.dumps({
    "versions": {"scipy": scipy.__version__, "statsmodels": statsmodels.__version__},
    "cases": cases, "p": p, "holm": multipletests(p, method="holm")[1].tolist()}) + "\n")
