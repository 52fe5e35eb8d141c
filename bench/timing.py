"""Runs commands in turn and measures their time and memory."""

import os
import statistics
import subprocess
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[object]


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_mib: float


def run(command: Command, folder: Path) -> Cost:
    """Runs one command, which must succeed, and throws its standard output away."""
    # Replacing a file safely waits for the disk, which the peers do not.
    for earlier in (*folder.glob("out.*"), *folder.glob("peer.*")):
        earlier.unlink()
    start = time.perf_counter()
    process = subprocess.Popen(
        [str(word) for word in command], cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def compare(title: str, commands: Mapping[str, Command], folder: Path, rounds: int) -> None:
    """Prints each command's median cost beside the first's. Taking turns evens out a busy machine."""
    costs = [[run(command, folder) for command in commands.values()] for _ in range(rounds)]
    print(f"\n{title}\n{'':34}{'seconds':>9}{'ratio':>8}{'peak MiB':>10}")
    for index, name in enumerate(commands):
        seconds = statistics.median(turn[index].seconds for turn in costs)
        ratio = statistics.median(turn[index].seconds / turn[0].seconds for turn in costs)
        peak = max(turn[index].peak_mib for turn in costs)
        print(f"  {name:32}{seconds:9.2f}{ratio:8.2f}{peak:10.0f}", flush=True)
