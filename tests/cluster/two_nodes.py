"""A Slurm cluster of two nodes on this machine, which listens on loopback and lives in one folder."""

import contextlib
import getpass
import ipaddress
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

TOOL_PATH = os.environ["PATH"] + ":/usr/sbin"


def wait_until(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting until {what}")
        time.sleep(0.05)
    return value


def free_ports(count):
    with contextlib.ExitStack() as stack:
        sockets = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [each.getsockname()[1] for each in sockets]


def launcher():
    """The words before a daemon's that keep it on loopback: Slurm binds the address of the host's name."""
    with contextlib.suppress(OSError):
        if ipaddress.ip_address(socket.gethostbyname(socket.gethostname())).is_loopback:
            return []
    words = ["unshare", "--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh"]
    if subprocess.run([*words, "true"]).returncode != 0:
        sys.exit("cluster-test: this host's name is not on loopback, and Slurm would listen on the network")
    return words


def settings(folder, ports):
    user = getpass.getuser()
    return {
        "ClusterName": "test",
        "SlurmctldHost": "localhost(127.0.0.1)",
        "SlurmctldPort": ports[0],
        "MaxArraySize": 4,
        "SlurmUser": user,
        "SlurmdUser": user,
        "CommunicationParameters": "NoCtldInAddrAny,NoInAddrAny",
        "AuthInfo": f"socket={folder}/munge.socket,cred_expire=5",
        "StateSaveLocation": folder,
        "SlurmdSpoolDir": folder / "spool" / "%n",
        "SlurmctldPidFile": folder / "slurmctld.pid",
        "SlurmdPidFile": folder / "slurmd-%n.pid",
        "ProctrackType": "proctrack/linuxproc",
        "MailProg": "/bin/true",
        "SlurmdParameters": "config_overrides",
        "SelectType": "select/cons_tres",
        "SelectTypeParameters": "CR_CPU",
        "SchedulerParameters": "batch_sched_delay=0,sched_interval=1",
        "NodeName": f"n[1-2] NodeHostname=localhost NodeAddr=127.0.0.1 Port=[{ports[1]},{ports[2]}] CPUs=2 RealMemory=4000",
        "PartitionName": "video Nodes=ALL MaxTime=10",
    }


def listening_addresses(ports):
    """As the kernel writes them: 0100007F is 127.0.0.1."""
    tables = (table for table in (Path("/proc/net/tcp"), Path("/proc/net/tcp6")) if table.exists())
    rows = (line.split() for table in tables for line in table.read_text().splitlines()[1:])
    ends = (row[1].split(":") for row in rows if row[3] == "0A")
    return {address for address, port in ends if int(port, 16) in ports}


@contextlib.contextmanager
def two_node_cluster(folder):
    """Gives the environment in which Slurm's commands reach it. Its one partition is `video`."""
    (folder / "spool").mkdir(parents=True)
    ports = free_ports(3)
    configuration = folder / "slurm.conf"
    configuration.write_text("".join(f"{key}={value}\n" for key, value in settings(folder, ports).items()))
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("SLURM", "SBATCH"))}
    environment.update(SLURM_CONF=str(configuration), PATH=TOOL_PATH)
    before_daemon = launcher()

    def answer(*command):
        return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

    with contextlib.ExitStack() as stack:
        def start(*command):
            log = stack.enter_context((folder / f"{command[0]}.log").open("a"))
            daemon = subprocess.Popen([*before_daemon, *command], env=environment, stdout=log, stderr=log)
            stack.callback(daemon.wait)
            stack.callback(daemon.terminate)

        answer("mungekey", "--create", f"--keyfile={folder}/munge.key")
        start("munged", "--foreground", "--force", "--origin=127.0.0.1", f"--socket={folder}/munge.socket",
              f"--key-file={folder}/munge.key", f"--pid-file={folder}/munge.pid", f"--seed-file={folder}/munge.seed")
        wait_until((folder / "munge.socket").exists, "munged listens")
        start("slurmctld", "-D")
        for node in ("n1", "n2"):
            (folder / "spool" / node).mkdir()
            start("slurmd", "-D", "-N", node)
        try:
            wait_until(lambda: answer("sinfo", "--noheader", "--format=%t").strip() == "idle", "the nodes are idle", 60)
        except TimeoutError:
            print(*(log.read_text() for log in folder.glob("*.log")), file=sys.stderr)
            raise
        if listening_addresses(ports) != {"0100007F"}:
            sys.exit("cluster-test: Slurm listens beyond loopback")
        try:
            yield environment
        finally:
            answer("scancel", "--partition=video")
            wait_until(lambda: not answer("squeue", "--noheader"), "the jobs are gone")
