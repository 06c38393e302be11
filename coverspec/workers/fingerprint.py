"""Names a task by everything that determines its result, so that no stale result is reused."""

import hashlib
import io
import os
import pickle
import shlex
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import Any

from coverspec.subjects.choice import SubjectChoice
from coverspec.workers.task import Task

# What a subject may load at run time. Compiled sources count through their executable.
_CODE_SUFFIXES = (
    *(".py", ".pyd", ".so", ".dylib", ".jar", ".class", ".java", ".js", ".mjs", ".cjs", ".ts"),
    *(".wasm", ".dll", ".rb", ".pl", ".pm", ".lua", ".jl", ".R", ".sh", ".go", ".rs", ".hs"),
)
MOST_FILES = 50_000


def digest(path: str) -> str:
    """Empty for anything but a readable regular file."""
    if os.path.isfile(path):
        with suppress(OSError), open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


def possible_paths(name: str) -> list[str]:
    """What a command or `module:name` may refer to, as in `--jar=a.jar` or `sh -c "a b"`."""
    words = [name.rpartition(":")[0]]
    with suppress(ValueError):  # Whoever runs the command reports its open quote.
        words += shlex.split(name)
    words += [part for word in words for part in word.replace("=", " ").replace(":", " ").split()]
    modules = [w.replace(".", os.sep) + end for w in words for end in (".py", "/__init__.py")]
    return list(dict.fromkeys(words + modules))


class Fingerprints:
    """Goes by each file as it was first seen, since a process may have loaded it then."""

    def __init__(self) -> None:
        self._first_seen = cache(lambda path: (_stamp(path), digest(path)))
        self._code = cache(_code_of)
        packages = {info.name for folder in sys.path for info in Path(folder).glob("*.dist-info")}
        self._installed = sys.version, sorted(packages)

    def key(self, task: Task[Any]) -> str | None:
        """None if the subject's folders hold too many files to look through."""
        if (code := self._code(task.subject)) is None:
            return None
        digests = [self._first_seen(path)[1] for path in (*task.files, *code)]
        # The pickle is only hashed. Unlike a repr, it cannot leave an argument out.
        pickler = pickle.Pickler(pickled := io.BytesIO())
        pickler.fast = True  # Equal arguments then give equal bytes, shared or not.
        pickler.dump((task.identity or task.run, digests, self._installed))
        return hashlib.sha256(pickled.getvalue()).hexdigest()

    def unchanged(self, task: Task[Any]) -> bool:
        """Whether the task really ran on the files that its key stands for."""
        paths = (*task.files, *(self._code(task.subject) or ()))
        readable = all(self._first_seen(path)[1] for path in task.files)
        return readable and all(_stamp(path) == self._first_seen(path)[0] for path in paths)


def _stamp(path: str) -> tuple[int, ...]:
    with suppress(OSError):
        status = os.stat(path)
        return status.st_mtime_ns, status.st_size, status.st_ino
    return ()


def _code_of(subject: SubjectChoice | None) -> list[str] | None:
    """The files that a subject names, and all code in our folders and those it could load from."""
    named, folders = [], _our_folders()
    if subject and not subject.built_in:
        words = possible_paths(subject.name)
        named = [*filter(os.path.isfile, words), *filter(None, map(shutil.which, words))]
        folders += [os.curdir, *os.environ.get("PYTHONPATH", "").split(os.pathsep)]
        folders += [*filter(os.path.isdir, words), *map(os.path.dirname, named)]
        with suppress(ImportError, ValueError):
            if found := subject.impl and find_spec(subject.impl.split(":")[0].split(".")[0]):
                named += filter(None, [found.origin])
                folders += found.submodule_search_locations or ()
    tops = {os.path.realpath(f) for f in folders if f and f not in os.get_exec_path()}
    files = list(islice((path for top in tops for path in _files_under(top)), MOST_FILES))
    code = sorted(path for path in files if path.endswith(_CODE_SUFFIXES))
    return [*named, *code] if len(files) < MOST_FILES else None


def _our_folders() -> list[str]:
    """In a checkout, some subpackages lie outside the package's folder."""
    layers = ("", ".spec", ".impl", ".proofs_check")
    return [sys.modules[f"coverspec{layer}"].__path__[0] for layer in layers]


def _files_under(top: str) -> Iterator[str]:
    """Passes over hidden folders and virtual environments."""
    for folder, inner, names in os.walk(top):
        inner[:] = [d for d in inner if d[0] != "." and not Path(folder, d, "pyvenv.cfg").exists()]
        yield from (os.path.join(folder, name) for name in names)
