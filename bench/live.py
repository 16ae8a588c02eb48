"""Loads `harken serve` on loopback with `harken replay`, and an empty ASP.NET route in the same way. Linux only.

    python3 bench/live.py HARKEN [--devices 2000] [--seconds 30] [--against serve,empty,redis]

Each device sends one message a second, of 50 accelerometer samples. Latency runs from when a message was due to its answer, which
holds its windows and follows their commit. The first seconds, in which devices connect and code is compiled, are left out.
"""
import argparse
import collections
import contextlib
import json
import math
import os
import random
import socket
import subprocess
import tempfile
import time
from pathlib import Path

Usage = collections.namedtuple("Usage", "time processor_seconds resident_mb written_mb")


def write_walk(path, seconds):
    noise = random.Random(0)
    with open(path, "w") as file:
        file.write("time (s),acc_x (m/s^2),acc_y (m/s^2),acc_z (m/s^2)\n")
        for i in range(50 * seconds):
            stride = 2 * math.pi * 0.9 * i / 50
            values = 1.5 * math.sin(stride), 9.81 + 3 * math.sin(2 * stride) + math.sin(4 * stride), 2 * math.cos(2 * stride)
            file.write(f"{i / 50}," + ",".join(f"{value + noise.gauss(0, 0.3):.5f}" for value in values) + "\n")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextlib.contextmanager
def listening(command, port):
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    try:
        for _ in range(600):
            with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            if process.poll() is not None:
                raise SystemExit(f"{command[0]} did not start.")
            time.sleep(0.1)
        yield process
    finally:
        process.kill()
        process.wait()


@contextlib.contextmanager
def serving(command, port):
    url = f"http://127.0.0.1:{port}"
    with listening([*command, "--urls", url], port) as process:
        yield process, url


@contextlib.contextmanager
def redis_server(folder):
    port = free_port()
    with listening(["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--dir", folder, "--appendonly", "yes"], port):
        yield f"127.0.0.1:{port}"


def usage(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rsplit(")", 1)[1].split()
    written = Path(f"/proc/{process.pid}/io").read_text().split("write_bytes:")[1].split()[0]
    return Usage(time.monotonic(), (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK"), int(fields[21]) * os.sysconf("SC_PAGE_SIZE") / 1e6, int(written) / 1e6)


def load(server, url, walk, options):
    replay = subprocess.Popen(
        [options.harken, "replay", walk, "--url", url, "--devices", str(options.devices), "--duration", str(options.seconds),
         "--warm-up", str(options.warm_up), "--json"], stdout=subprocess.PIPE)
    readings = []
    while replay.poll() is None:
        readings.append(usage(server))
        time.sleep(1)
    if replay.returncode != 0:
        raise SystemExit("The replay failed.")
    first, last = readings[options.warm_up + 1], readings[:options.seconds][-1]
    return json.load(replay.stdout) | {
        "serverCores": round((last.processor_seconds - first.processor_seconds) / (last.time - first.time), 2),
        "megabytesWrittenASecond": round((last.written_mb - first.written_mb) / (last.time - first.time)),
        "megabytesEachMinute": [round(max(reading.resident_mb for reading in readings[at:at + 60])) for at in range(0, options.seconds, 60)],
    }


def measure(name, folder, options):
    with contextlib.ExitStack() as running:
        if name == "empty":
            command = [options.empty or build_empty_route(folder)]
        elif name == "redis":
            command = [options.harken, "serve", "--redis", running.enter_context(redis_server(folder))]
        else:
            command = [options.harken, "serve", "--store", folder / "store"]
        return load(*running.enter_context(serving(command, free_port())), folder / "walk.csv", options)


def build_empty_route(folder):
    subprocess.run(["dotnet", "build", Path(__file__).with_name("empty-route.cs"), "-c", "Release", "-o", folder / "empty"], check=True, stdout=subprocess.DEVNULL)
    return folder / "empty" / "empty-route"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("harken", help="the harken executable")
    parser.add_argument("--devices", type=int, default=2000)
    parser.add_argument("--seconds", type=int, default=30)
    parser.add_argument("--warm-up", type=int, default=10)
    parser.add_argument("--against", default="serve,empty", help="any of serve, empty and redis")
    parser.add_argument("--empty", help="empty-route.cs, already built")
    options = parser.parse_args()
    results = {}
    with tempfile.TemporaryDirectory() as folder:
        write_walk(Path(folder, "walk.csv"), options.seconds + 5)
        for name in options.against.split(","):
            results[name] = measure(name, Path(folder), options)
            print(name, json.dumps(results[name]), flush=True)
    if empty := results.pop("empty", None):
        for name, result in results.items():
            ratios = [f"{key} {result['latencyMs'][key] / empty['latencyMs'][key]:.1f}" for key in ("p50", "p99")]
            print(f"{name} / empty: {', '.join(ratios)}, processor time {result['serverCores'] / empty['serverCores']:.1f}")


if __name__ == "__main__":
    main()
