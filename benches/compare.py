"""Time the binary on the workloads. If ore_algebra can be imported, time it too and check that the answers agree.

Usage: compare.py BINARY [BINARY ...] [--only NAME ...]

Prints a Markdown table of compute times in milliseconds: for each binary on all threads and on one, with the
peer's time as a multiple in brackets. Where a plain loop on FLINT is the better peer, that is timed instead, and
left out of the mean. Exits with 1 if an answer differs.
"""

import argparse
import importlib.util
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

WORKLOADS = Path(__file__).resolve().parent / "workloads"
AGAINST_FLINT = {"series-q", "series-symbols"}
MOST_RUNS = 9
ENOUGH_SECONDS = 2.0


def best_of(run: Callable[[], float]) -> float:
    started, times = time.perf_counter(), [run()]
    while len(times) < MOST_RUNS and time.perf_counter() - started < ENOUGH_SECONDS:
        times.append(run())
    return min(times)


def time_binary(binary: str, workload: dict[str, Any], one_thread: bool, answer: Path) -> float:
    files = [f"--file={WORKLOADS / name}" for name in workload["files"]]
    command = [binary, *workload["args"], *files, "--format=json", "--timings"]
    environment = os.environ | ({"RAYON_NUM_THREADS": "1"} if one_thread else {})

    def run() -> float:
        with answer.open("w") as out:
            done = subprocess.run(command, stdout=out, stderr=subprocess.PIPE, env=environment, check=True, timeout=600)
        return float(json.loads(done.stderr.splitlines()[-1])["compute"])

    return best_of(run)


def measure(workload: dict[str, Any], binaries: list[str], with_peer: bool) -> tuple[float | None, list[float], str]:
    """The peer's time, ours for each binary and thread count, and whether every answer agrees with the peer's."""
    times: list[float] = []
    answers: list[str] = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "answer.json"
        for binary in binaries:
            for one_thread in (False, True):
                times.append(time_binary(binary, workload, one_thread, path))
                text = path.read_text()
                answers += [] if text in answers else [text]
    if len(answers) > 1 or not with_peer:
        return None, times, "DIFFER" if len(answers) > 1 else "not compared"
    from loops import Loop
    from peer import Evaluation, Peer

    kind = Loop if workload["name"] in AGAINST_FLINT else Evaluation if workload["args"][0] == "evaluate" else Peer
    peer = kind(workload["name"], workload["args"], [(WORKLOADS / name).read_text() for name in workload["files"]])
    return best_of(peer.run), times, peer.verdict(json.loads(answers[0]))


def row(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:.{1 if seconds < 0.1 else 0}f}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binaries", nargs="+")
    parser.add_argument("--only", nargs="+", metavar="NAME")
    options = parser.parse_args()
    with_peer = importlib.util.find_spec("ore_algebra") is not None
    columns = [Path(binary).name + threads for binary in options.binaries for threads in ("", ", one thread")]
    row(["workload", "peer", *columns, "answers"])
    row(["---", *["---:"] * (len(columns) + 1), "---"])
    ratios: list[list[float]] = []
    all_agree = True
    for workload in json.loads((WORKLOADS / "workloads.json").read_text()):
        if options.only and workload["name"] not in options.only:
            continue
        peer, times, verdict = measure(workload, options.binaries, with_peer)
        cells = [milliseconds(own) + (f" ({peer / own:.1f}×)" if peer else "") for own in times]
        row([workload["name"], milliseconds(peer) if peer else "", *cells, verdict])
        ratios += [[peer / own for own in times]] if peer and workload["name"] not in AGAINST_FLINT else []
        all_agree &= verdict != "DIFFER"
    if ratios:
        row(["geometric mean", "", *[f"{statistics.geometric_mean(column):.1f}×" for column in zip(*ratios)], ""])
    return 0 if all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
