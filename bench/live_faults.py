"""Kills a `harken serve` among its devices' messages, and compares every timeline with that of `harken predict`. Linux only.

    python3 bench/live_faults.py HARKEN [--devices 200] [--faults restart,failover,freeze,rejoin]

restart   A lone node on SQLite is killed, and started again at once.
failover  One of two nodes on Redis is killed. It holds half the streams; all messages go in through the other.
freeze    The same, but the node is only stopped, and so goes silent as one that lost its network would.
rejoin    The only node on Redis is killed, and started again at once at the same --node address.

Devices send again only what was not acknowledged, so an acknowledged message that was lost would show as missing windows.
"""
import argparse
import contextlib
import csv
import json
import signal
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path

from live import free_port, redis_server, serving, write_walk

SECONDS, KILL_AT = 30, 12


def call(url, body=None):
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, body) as reply:
        return json.load(reply)


def labels(windows):
    return [window["label"] for window in windows]


def measure(fault, folder, options):
    walk, port = folder / "walk.csv", free_port()
    streams = [f"api/streams/walk-{device + 1}" for device in range(options.devices)]
    with contextlib.ExitStack() as running:
        store = ["--store", folder / "store"] if fault == "restart" else ["--redis", running.enter_context(redis_server(folder))]
        command = [options.harken, "serve", *store]
        first = command if fault == "restart" else [*command, "--node", str(free_port())]
        doomed, url = running.enter_context(serving(first, port))
        if fault in ("failover", "freeze"):
            # A stream lives on the node that first hears of it.
            for stream in streams[::2]:
                call(f"{url}/{stream}/samples", b'{"sensors":[]}')
            _, url = running.enter_context(serving(command, free_port()))

        replay = subprocess.Popen([options.harken, "replay", walk, "--url", url, "--devices", str(options.devices), "--json"], stdout=subprocess.PIPE)
        time.sleep(KILL_AT)
        doomed.send_signal(signal.SIGSTOP if fault == "freeze" else signal.SIGKILL)
        if fault in ("restart", "rejoin"):
            doomed.wait()
            running.enter_context(serving(first, port))
        if replay.wait() != 0:
            raise SystemExit("The replay failed.")
        timelines = [labels(call(f"{url}/{stream}/timeline?windows=true")) for stream in streams]

    played = json.load(replay.stdout)
    expected = labels(csv.DictReader(subprocess.check_output([options.harken, "predict", walk, "--windows"], text=True, stderr=subprocess.DEVNULL).splitlines()))
    return {
        "messages": played["messages"],
        "sentAgain": played["retries"],
        "longestWaitSeconds": round(played["latencyMs"]["max"] / 1000, 1),
        "windowsExpected": len(expected) * len(timelines),
        "windowsStored": sum(map(len, timelines)),
        "timelinesThatDiffer": sum(timeline != expected for timeline in timelines),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("harken", help="the harken executable")
    parser.add_argument("--devices", type=int, default=200)
    parser.add_argument("--faults", default="restart,failover,freeze,rejoin")
    options = parser.parse_args()
    for fault in options.faults.split(","):
        with tempfile.TemporaryDirectory() as folder:
            write_walk(Path(folder, "walk.csv"), SECONDS)
            print(fault, json.dumps(measure(fault, Path(folder), options)), flush=True)


if __name__ == "__main__":
    main()
