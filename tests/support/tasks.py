"""Tasks that worker processes can import, and ways to watch those processes."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

from coverspec.spec.errors import InputError

# A subject that stalls, and says which process it is in, while a file named `stall` exists.
STALLING_SUBJECT = """
import os, time
from coverspec.impl.greedy import Greedy

def build(instance):
    if instance.m > 10 and os.path.exists("stall"):
        with open("stalled", "a") as file:
            print(os.getpid(), file=file)
        while os.path.exists("stall"):
            time.sleep(0.02)
    return Greedy(instance)
"""


def noted(log, value):
    """Returns the value, and notes that it really ran."""
    with open(log, "a") as file:
        print(value, file=file)
    return value


def die(unless=None):
    """Kills its own process. With `unless`, only the first time."""
    if unless and Path(unless).exists():
        return "survived"
    if unless:
        Path(unless).touch()
    os.kill(os.getpid(), signal.SIGKILL)


def hang_with_child(pids):
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    child = subprocess.Popen([sys.executable, "-Sc", "import time; time.sleep(120)"])
    Path(pids).write_text(f"{os.getpid()} {child.pid}\n")
    time.sleep(120)


def refuse():
    raise InputError("no good", "file.txt", 3)


def interrupt():
    raise KeyboardInterrupt


def until_interrupted(pids):
    try:
        Path(pids).write_text(f"{os.getpid()}\n")
        time.sleep(120)
    except KeyboardInterrupt:
        return "a part"


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def await_pids(path, count=1):
    def written():
        text = Path(path).read_text() if Path(path).exists() else ""
        return text.endswith("\n") and len(text.split()) >= count and [*map(int, text.split())]

    return wait_until(written)


def await_end(pids):
    """An orphan that nobody reaps has ended too."""
    import pytest  # Not at the top, since every worker imports this module.

    psutil = pytest.importorskip("psutil")

    def ended(pid):
        try:
            return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(lambda: all(map(ended, pids)), 20)
