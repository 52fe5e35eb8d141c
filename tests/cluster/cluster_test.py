"""Runs batches through a real Slurm; `./dev cluster-test` calls it with the program's path."""

import contextlib
import fcntl
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest
import unittest.mock
from pathlib import Path

from two_nodes import two_node_cluster, wait_until

PROGRAM = Path(sys.argv.pop(1)).resolve()
# A shell that read this name would make the file `injected`.
AWKWARD = "it's $(touch injected); `touch injected` -x"
CLUSTER = ["--slurm", "--partition=video"]


@contextlib.contextmanager
def blocked_opens(file):
    """Makes whoever opens `file` wait, for up to 45 seconds, as a file system that hangs would."""
    signal.signal(signal.SIGIO, signal.SIG_IGN)
    with file.open("rb") as leased:
        fcntl.fcntl(leased, fcntl.F_SETLEASE, fcntl.F_WRLCK)
        yield


class Cluster(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.environment = cls.enterClassContext(two_node_cluster(cls.folder / "slurm"))
        (cls.folder / "shoot").mkdir()
        for name, frames in (("long", 90), (AWKWARD, 10)):
            cls.output_of(PROGRAM, "sample", ".", "--size=320x180", f"--frames={frames}")
            for eye in ("left", "right"):
                shutil.move(cls.folder / f"{eye}.mp4", cls.folder / "shoot" / f"{name}_{eye}.mp4")

    @classmethod
    def output_of(cls, *command):
        return subprocess.run(command, cwd=cls.folder, env=cls.environment, check=True, capture_output=True,
                              text=True).stdout

    def batch(self, *arguments, exit_code=0):
        done = subprocess.run([PROGRAM, "batch", "--json", *arguments], cwd=self.folder, env=self.environment,
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, exit_code, done.stderr + done.stdout)
        return json.loads(done.stdout) if done.stdout else done.stderr

    def queue(self, *filters):
        return self.output_of("squeue", "--array", "--noheader", *filters).splitlines()

    def contents_of(self, film):
        return (self.output_of("ffmpeg", "-v", "error", "-i", film, "-map", "0", "-f", "framemd5", "-"),
                self.output_of("ffprobe", "-v", "error", "-show_entries", "stream_side_data:stream_tags", film))

    def test_a_killed_task_costs_only_its_segment(self):
        out = "films of 100%a; $HOME"
        job = ["shoot", "--codec=ffv1", "--segment=1"]
        self.assertTrue(self.batch(*job, "-o", out, *CLUSTER, "--jobs=1")["running"])
        self.assertIn("Slurm is still at work", self.batch(*job, "-o", out, exit_code=1))
        # Only the array of segments has a third task. Held back, it cannot end before it is killed.
        [third] = [task for task in self.queue("--format=%i") if task.endswith("_2")]
        self.output_of("scontrol", "hold", third)
        wait_until(lambda: self.batch("--status", "-o", out)["takes"][1]["segments_done"] == 2, "two are done")
        with blocked_opens(self.folder / "shoot/long_left.mp4"):
            self.output_of("scontrol", "release", third)
            wait_until(lambda: list((self.folder / out).glob(".stereofuse/work/*/*/segment-3")), "the third runs")
            self.output_of("scancel", "--signal=KILL", "--full", third)
            wait_until(lambda: third not in self.queue("--format=%i"), "it is dead")
        wait_until(lambda: not self.queue(), "the queue is empty")

        awkward, long = self.batch("--status", "-o", out, exit_code=3)["takes"]
        self.assertEqual(awkward["state"], "done")
        self.assertEqual((long["state"], long["segments_done"]), ("failed", 2))
        self.assertIn("segment 3 of 3", (self.folder / out / "index.html").read_text())
        self.assertFalse((self.folder / out / "long.mkv").exists())

        earlier = len(self.queue("--states=all"))
        self.batch(*job, "-o", out, *CLUSTER, "--wait")
        self.assertEqual(len(self.queue("--states=all")) - earlier, len(["segment", "join", "tables"]))
        self.batch("shoot", "--codec=ffv1", "-o", "one pass")
        for film in (f"{AWKWARD}.mkv", "long.mkv"):
            self.assertEqual(self.contents_of(f"{out}/{film}"), self.contents_of(f"one pass/{film}"))
        self.assertEqual(list(self.folder.rglob("injected")), [])

    def test_a_lost_node_loses_nothing(self) -> None:
        """Six segments, on a site whose arrays hold four and whose partition allows ten minutes."""
        job = ["shoot", "--codec=ffv1", "--segment=0.5", "--no-reports"]
        self.batch(*job, "-o", "lost", *CLUSTER, "--sbatch=--hold")
        self.assertEqual(set(self.queue("--format=%l")), {"10:00"})
        self.assertNotIn("0", self.queue("--format=%m"))
        with blocked_opens(self.folder / "shoot/long_left.mp4"):
            self.output_of("scontrol", "release", ",".join(set(self.queue("--format=%F"))))
            wait_until(lambda: list(self.folder.glob("lost/.stereofuse/work/*/*/solve")), "the solve runs")
            wait_until(lambda: len(self.queue("--states=RUNNING,COMPLETING")) == 1, "nothing else does")
            [[task, node]] = (line.split() for line in self.queue("--states=RUNNING", "--format=%i %N"))
            # The node stops answering, and its task dies with it.
            daemon = int((self.folder / "slurm" / f"slurmd-{node}.pid").read_text())
            self.output_of("scancel", "--signal=STOP", "--full", task)
            os.kill(daemon, signal.SIGSTOP)
            self.addCleanup(self.output_of, "scontrol", "update", f"nodename={node}", "state=resume")
            self.addCleanup(os.kill, daemon, signal.SIGCONT)
            self.output_of("scontrol", "update", f"nodename={node}", "state=down", "reason=test")
        wait_until(lambda: not self.queue(), "the other node has done the rest")
        self.assertEqual([take["state"] for take in self.batch("--status", "-o", "lost")["takes"]], ["done"] * 2)
        self.batch("shoot", "--codec=ffv1", "--no-reports", "-o", "here")
        self.assertEqual(self.contents_of("lost/long.mkv"), self.contents_of("here/long.mkv"))

    def test_resources_pass_through_and_cancel_ends_every_job(self):
        self.batch("shoot", "-o", "held", *CLUSTER, "--threads=2", "--sbatch=--hold", "--sbatch=--time=7")
        self.assertEqual(self.queue("--format=%P %c %l"), ["video 2 7:00"] * 3)
        with unittest.mock.patch.dict(self.environment, SQUEUE_PARTITION="other", SCANCEL_PARTITION="other"):
            self.assertTrue(self.batch("--status", "-o", "held")["running"])
            self.assertFalse(self.batch("--cancel", "-o", "held")["running"])
        self.assertEqual(self.queue(), [])
        self.assertIn("invalid partition", self.batch("shoot", "-o", "held", "--slurm", "--partition=x", exit_code=1))


if __name__ == "__main__":
    unittest.main()
