#!/usr/bin/env python3
"""Times `harken predict` on a generated Axivity file against `gzip -1` on the same file, and gives its peak memory.

Usage: long_recording.py HARKEN [--days 7] [--keep FILE.cwa] [--no-gzip] [PREDICT OPTION...]    (needs NumPy)

The signal is made up: nights, sitting in changing postures, walks, a run and two hours off the body each day, from a sensor with
wrong gains and offsets. It measures speed, memory, calibration and wear time, and says nothing about accuracy on people.
"""
import argparse
import csv
import datetime
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

RATE, PER_BLOCK, BLOCKS_AT_ONCE = 100, 120, 500  # ten minutes at once
GAIN, OFFSET = np.float32([1.03, 0.98, 1.02]), np.float32([0.04, -0.03, 0.05])
START = datetime.datetime(2024, 6, 3)


def ten_minutes(index: int, rng) -> np.ndarray:
    """Acceleration in g for the ten minutes of that number."""
    hour, t = index % 144 / 6, np.arange(PER_BLOCK * BLOCKS_AT_ONCE, dtype=np.float32) / RATE
    off = 19 <= hour < 21
    hz, size = (2.7, 0.9) if 17 <= hour < 17.5 else (1.8, 0.3) if 7 <= hour < 23 and not off and rng.random() < 0.25 else (0, 0)
    down = np.float32([0, 0, 1]) if off else rng.normal(size=3).astype(np.float32)
    down /= np.linalg.norm(down)
    step = 2 * np.pi * hz * t
    bounce, sway = size * (np.sin(step) + 0.4 * np.sin(2 * step + 1)), 0.6 * size * np.sin(step / 2)
    signal = np.outer(1 + bounce, down) + np.outer(sway, np.cross(down, np.float32([1, 0, 0])))
    return (signal + (0.004 + 0.1 * size) * rng.standard_normal(signal.shape, np.float32)) * GAIN + OFFSET


def pack(signal: np.ndarray) -> np.ndarray:
    """A word for each sample: three 10-bit values and an exponent."""
    counts = np.rint(signal * 256).astype(np.int32)
    exponent = (np.abs(counts).max(1) > 511).astype(np.int32)
    counts = ((counts >> exponent[:, None]) & 1023).astype(np.uint32)
    return counts[:, 0] | counts[:, 1] << 10 | counts[:, 2] << 20 | exponent.astype(np.uint32) << 30


def blocks(index: int, samples: np.ndarray) -> bytes:
    """AX3 blocks, each timed by its first sample on a whole second."""
    out = np.zeros((BLOCKS_AT_ONCE, 512), np.uint8)

    def put(at, values, kind):
        data = np.asarray(values).astype(kind).reshape(BLOCKS_AT_ONCE, -1).view(np.uint8)
        out[:, at:at + data.shape[1]] = data

    number = index * BLOCKS_AT_ONCE + np.arange(BLOCKS_AT_ONCE)
    second = -(-number * PER_BLOCK // RATE)
    clock = [START + datetime.timedelta(seconds=int(s)) for s in second]
    out[:, :4], out[:, 24:26], out[:, 28] = list(b"AX\xfc\x01"), [0x4A, 0x30], PER_BLOCK
    put(10, number, "<u4")
    put(14, [(c.year - 2000) << 26 | c.month << 22 | c.day << 17 | c.hour << 12 | c.minute << 6 | c.second for c in clock], "<u4")
    put(26, second * RATE - number * PER_BLOCK, "<i2")
    put(30, samples, "<u4")
    put(510, -out.view("<u2").sum(1, dtype=np.int64) & 0xFFFF, "<u2")
    return out.tobytes()


def generate(path: Path, days: int) -> None:
    rng = np.random.default_rng(0)
    week = [pack(ten_minutes(index, rng)) for index in range(144 * min(days, 7))]
    with path.open("wb") as file:
        file.write(b"MD\xfc\x03".ljust(1024, b"\0"))
        for index in range(144 * days):
            file.write(blocks(index, week[index % len(week)]))


def measure(*command) -> dict:
    """Runs a command from a fresh, small process, since a child inherits its parent's peak memory."""
    report = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True); "
              "u = resource.getrusage(resource.RUSAGE_CHILDREN); print(u.ru_utime + u.ru_stime, u.ru_maxrss)")
    start = time.perf_counter()
    cpu, kilobytes = subprocess.run([sys.executable, "-c", report, *map(str, command)], stdout=subprocess.PIPE, check=True).stdout.split()
    return {"seconds": round(time.perf_counter() - start, 2), "cpuSeconds": round(float(cpu), 2), "peakMB": round(int(kilobytes) / 1024)}


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__, allow_abbrev=False)
    parser.add_argument("harken")
    parser.add_argument("--days", type=int, default=7)
    parser.add_argument("--keep", type=Path)
    parser.add_argument("--no-gzip", action="store_true")
    args, options = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as folder:
        file, days = args.keep or Path(folder, "recording.cwa"), Path(folder, "days.csv")
        if not file.exists():
            generate(file, args.days)
        ours = measure(args.harken, "predict", file, "-o", Path(folder, "timeline.csv"), "--days", days, *options)
        unworn = [float(day["non-wear_min"]) for day in csv.DictReader(days.open())]
        figures = {"fileMB": round(file.stat().st_size / 1e6), "harken": ours, "nonWearMinutesPerDay": [min(unworn), max(unworn)]}
        if not args.no_gzip:
            gzip = measure("gzip", "-1", "-c", file)
            figures |= {"gzip": gzip, "timesGzip": {key: round(ours[key] / gzip[key], 2) for key in ("seconds", "cpuSeconds")}}
        print(json.dumps(figures))


if __name__ == "__main__":
    main()
