"""A child process that runs tasks, and that never outlives its parent.

Tasks and replies are pickled over the child's own pipes, between processes of one user.
"""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import IO, Any, NamedTuple

from coverspec.spec.errors import InputError
from coverspec.workers.memory import within_memory
from coverspec.workers.task import Lost

GRACE_SECONDS = 3.0
_LAUNCH = (
    "import sys; sys.path[:] = sys.argv[1:]; from coverspec.workers.worker import serve; serve()"
)


class TaskError(Exception):
    """A task raised in a worker. That is a fault in coverspec; the message is its traceback."""


class Raised(NamedTuple):
    """Carries a task's exception from its worker to the parent."""

    error: InputError | TaskError


class Worker:
    """Runs tasks in a child process, whose own session keeps Ctrl-C for the parent to handle."""

    def __init__(self, folder: str | None = None) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", _LAUNCH, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=folder,
            start_new_session=True,
        )
        assert self._process.stdin and self._process.stdout
        self._requests, self._replies = self._process.stdin, self._process.stdout

    @property
    def is_alive(self) -> bool:
        return self._process.returncode is None

    def call(self, pickled_run: bytes) -> Any:
        """Run a task, and return its result, `Raised` or `Lost`."""
        try:
            _send(self._requests, pickled_run)
            return pickle.loads(pickle.load(self._replies))
        except (OSError, ValueError, EOFError, pickle.UnpicklingError):
            code = self.join()
            cause = f"was killed by signal {-code}" if code < 0 else f"exited with code {code}"
            hint = ", as happens when memory runs out" if code == -signal.SIGKILL else ""
            return Lost(f"its worker {cause}{hint}")

    def dismiss(self) -> None:
        """The end of its input tells the worker to clean up and leave."""
        with contextlib.suppress(OSError):
            self._requests.close()

    def join(self) -> int:
        """Wait for it to leave, and end whatever it left running."""
        self.dismiss()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(GRACE_SECONDS)
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._replies.close()
        return self._process.wait()


def serve() -> None:
    """The child's main program. A task that prints or reads cannot reach the pipes."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    waiting: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    with contextlib.suppress(KeyboardInterrupt, BrokenPipeError):
        threading.Thread(target=_listen, args=(requests, waiting.put), daemon=True).start()
        for pickled_run in iter(waiting.get, b""):
            reply = _reply(pickled_run)
            sys.stdout.flush()
            _send(replies, reply)
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # One that is pending is raised here.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)


def _reply(pickled_run: bytes) -> bytes:
    try:
        return pickle.dumps(within_memory(pickle.loads(pickled_run)))
    except InputError as error:
        return pickle.dumps(Raised(InputError(error.cause, error.file, error.line)))
    except Exception:
        return pickle.dumps(Raised(TaskError(traceback.format_exc())))


def _listen(requests: IO[bytes], deliver: Callable[[bytes], None]) -> None:
    with contextlib.suppress(EOFError, pickle.UnpicklingError):
        while True:
            deliver(pickle.load(requests))
    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)
    deliver(b"")  # in case the task catches that
    # A solver may not return to Python, and the parent may not be there to insist.
    time.sleep(GRACE_SECONDS)
    os.killpg(0, signal.SIGKILL)


def _send(pipe: IO[bytes], message: bytes) -> None:
    pickle.dump(message, pipe)
    pipe.flush()
