"""A program that behaves until its second insertion, and then does as its first argument says."""

import json
import os
import signal
import subprocess
import sys
import time

SLEEPER = [sys.executable, "-S", "-c", "import time; time.sleep(600)"]
mode, argument = sys.argv[1], sys.argv[-1]
cover, insertions = set(), 0


def write(data):
    sys.stdout.buffer.write(data)
    sys.stdout.flush()


def misbehave():
    print("last words", file=sys.stderr, flush=True)
    if mode == "crash":
        sys.exit(7)
    elif mode == "signal":
        os.kill(os.getpid(), signal.SIGKILL)
    elif mode == "close":
        os.close(1)
    elif mode == "say":
        write(argument.encode().decode("unicode_escape").encode("latin-1") + b"\n")
    elif mode == "family":
        with open(argument + ".new", "w") as file:
            print(os.getpid(), subprocess.Popen(SLEEPER).pid, file=file)
        os.rename(argument + ".new", argument)
    elif mode == "orphan":
        subprocess.Popen(SLEEPER)
        os._exit(3)
    while mode == "flood":
        write(b"x" * 100_000)
    while mode == "mutter":
        print("x" * 1000, file=sys.stderr)
    time.sleep(600)


if mode == "deaf":
    time.sleep(600)
for line in sys.stdin:
    request, reply = json.loads(line), {"added": [], "removed": [], "process": os.getpid()}
    if request["op"] == "init":
        reply = {"claims": json.loads(argument)} if mode == "claim" else {}
        insertions = 0
        if mode != "leak":
            cover = set()
    elif request["op"] == "insert":
        insertions += 1
        if mode == "chatty":
            print("x" * 200_000, file=sys.stderr)
        elif insertions == 2 and mode not in ("claim", "leak"):
            misbehave()
        reply["added"] = [s for s in request["sets"][:1] if s not in cover]
        cover.update(reply["added"])
    write(json.dumps(reply).encode() + b"\r\n")
