#!/usr/bin/env python3
"""Stands in for Slurm's commands, by the name of the link that it is called by.

The queue is in site.json beside the links. Tasks run, in order, when squeue is asked a second time
in a row. The variables MAX_ARRAY, MAX_TASKS and MAX_MEMORY are the site's limits; HELD keeps tasks
from running; TIMEOUTS lists the calls that take effect but fail to answer, as in "sbatch:2".
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

Site = dict[str, Any]
TOOL = Path(sys.argv[0]).name
STATE = Path(sys.argv[0]).with_name("site.json")


def limit(name: str) -> float:
    return float(os.environ.get(name, "inf"))


def sbatch(site: Site, flags: argparse.Namespace) -> str:
    count = int(flags.array.split("%")[0].split("-")[1]) + 1 if flags.array else 1
    if flags.array and count > limit("MAX_ARRAY"):
        sys.exit("sbatch: error: Batch job submission failed: Invalid job array specification")
    if len(site["queue"]) + count > limit("MAX_TASKS"):
        sys.exit("sbatch: error: QOSMaxSubmitJobPerUserLimit\nJob violates accounting/QOS policy")
    if flags.mem and int(flags.mem[:-1]) > limit("MAX_MEMORY"):
        sys.exit("sbatch: error: Memory specification can not be satisfied")
    job = len(site["calls"])
    for index in range(count):
        site["queue"].append({"id": f"{job}_{index}", "index": index, "cluster": flags.clusters, "memory": flags.mem,
                              "time": flags.time, "folder": flags.chdir, "command": flags.command})
    return "" if flags.quiet else f"{job};{flags.clusters}" if flags.clusters else str(job)


def seen(site: Site, flags: argparse.Namespace) -> list[dict[str, Any]]:
    is_filtered = f"{TOOL.upper()}_PARTITION" in os.environ
    return [task for task in site["queue"] if task["cluster"] == flags.clusters and not is_filtered]


def squeue(site: Site, flags: argparse.Namespace) -> str:
    while site["queue"] and site["calls"][-2:] == ["squeue"] * 2 and "HELD" not in os.environ:
        task = site["queue"].pop(0)
        site["ran"] += 1
        subprocess.run(["sh", *task["command"]], cwd=task["folder"], capture_output=True,
                       env={**os.environ, "SLURM_ARRAY_TASK_ID": str(task["index"]), "SLURM_CPUS_ON_NODE": "1"})
    return "\n".join([f"CLUSTER: {flags.clusters}", *(task["id"] for task in seen(site, flags))])


def scancel(site: Site, flags: argparse.Namespace) -> str:
    site["queue"] = [task for task in site["queue"] if task not in seen(site, flags)]
    return ""


def main() -> None:
    if "--version" in sys.argv or TOOL in ("sinfo", "scontrol"):
        print("short* 10:00\nlong 2-00:00:00" if TOOL == "sinfo" else "")
        return
    parser = argparse.ArgumentParser(allow_abbrev=False)
    for name in ("--array", "--mem", "--time", "--chdir") if TOOL == "sbatch" else ():
        parser.add_argument(name)
    parser.add_argument("--clusters", "-M", default=os.environ.get("SLURM_CLUSTERS"))
    parser.add_argument("--quiet", action="store_true")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    site = json.loads(STATE.read_text()) if STATE.exists() else {"queue": [], "calls": [], "ran": 0}
    site["calls"].append(TOOL)
    answer = {"sbatch": sbatch, "squeue": squeue, "scancel": scancel}[TOOL](site, parser.parse_known_args()[0])
    STATE.write_text(json.dumps(site))
    if f"{TOOL}:{site['calls'].count(TOOL)}" in os.environ.get("TIMEOUTS", "").split(","):
        sys.exit(f"{TOOL}: error: Socket timed out on send/recv operation")
    print(answer)


if __name__ == "__main__":
    main()
