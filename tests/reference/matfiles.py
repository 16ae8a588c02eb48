"""Writes matfiles.json: small MAT-files made by SciPy, in base64, for the tests of the MAT-file reader."""
import base64
import io
import json
from pathlib import Path

import numpy as np
import scipy
import scipy.io
import scipy.sparse


def saved(compressed=True, **variables):
    file = io.BytesIO()
    scipy.io.savemat(file, variables, do_compression=compressed)
    return base64.b64encode(b"MATLAB 5.0 MAT-file".ljust(116) + file.getvalue()[116:]).decode()


def nested(depth):
    cell = np.empty((1, 1), object)
    cell[0, 0] = nested(depth - 1) if depth > 1 else 1.0
    return cell


mixed = {
    "grid": np.array([[1.5, -2, 3], [4, 5, np.nan]]),
    "small": np.array([[-7]], np.int16),
    "single": np.array([[0.25, 0.5]], np.float32),
    "text": "naïve",
    "cells": np.array([["a", "bc"]], object),
    "record": {"rate": 50.0, "name": "x"},
    "sparse": scipy.sparse.eye(2, format="csc"),
    "empty": np.zeros((0, 3)),
}
files = {
    "plain": saved(False, **mixed),
    "compressed": saved(**mixed),
    "nested": saved(deep=nested(17)),
    "acc_data": saved(acc_data=np.arange(1.0, 2 * 453 + 1).reshape(2, 453)),
    "acc_labels": saved(acc_labels=np.array([[1, 4, 1], [3, 30, 2]], np.uint8)),
    "acc_names": saved(acc_names=np.array([["Normal walking", "Moderate running", "A fall to the left"], ["Walking", "Running", "FallingLeft"]], object)),
}
Path(__file__).with_suffix(".json").write_text(json.dumps({"scipy": scipy.__version__, "files": files}, indent=1) + "\n")
