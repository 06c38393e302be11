"""Names a task by everything that determines its result, so that no stale result is reused."""

import hashlib
import io
import os
import pickle
import shlex
import shutil
import sys
from collections import deque
from collections.abc import Iterator
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from coverspec.campaign.task import Task
from coverspec.subjects.choice import SubjectChoice

# What a subject may load at run time. Compiled sources count through their executable.
_CODE_SUFFIXES = (
    *(".py", ".pyd", ".so", ".dylib", ".jar", ".class", ".java", ".js", ".mjs", ".cjs", ".ts"),
    *(".wasm", ".dll", ".rb", ".pl", ".pm", ".lua", ".jl", ".R", ".sh", ".go", ".rs", ".hs"),
)
_MOST_ENTRIES = 20_000
_OURS = Path(__file__).parents[1]


def digest(path: str) -> str:
    """Empty for anything but a readable regular file."""
    try:
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        pass
    return ""


def subject_files(subject: SubjectChoice) -> list[str]:
    """The files that a subject's flags name: its module, or the words of its command."""
    if subject.command:
        words = _words(subject.command)
        return [word for word in words if os.path.isfile(word)]
    module = (subject.impl or "").rpartition(":")[0]
    stem = module.replace(".", os.sep)
    return list(filter(os.path.isfile, [module, f"{stem}.py", os.path.join(stem, "__init__.py")]))


class Fingerprints:
    """Reads each file once, and notices if one changes afterwards."""

    def __init__(self) -> None:
        self._seen: dict[str, tuple[str, tuple[int, ...]]] = {}
        self._code: dict[SubjectChoice | None, list[str]] = {}
        self._installed = repr((sys.version, _installed_packages()))

    def key(self, task: Task[Any]) -> str:
        # The pickle is only hashed. Unlike a repr, it cannot leave an argument out.
        arguments = io.BytesIO()
        pickler = pickle.Pickler(arguments)
        pickler.fast = True  # Equal arguments then give equal bytes, shared or not.
        pickler.dump(task.run if task.identity is None else task.identity)
        key = hashlib.sha256(arguments.getvalue() + self._installed.encode())
        for path in self._files(task):
            if path not in self._seen:
                stamp = _stamp(path)
                self._seen[path] = digest(path), stamp
            key.update(f"{self._seen[path][0]},".encode())
        return key.hexdigest()

    def unchanged(self, task: Task[Any]) -> bool:
        """Whether the task really ran on the files that its key stands for."""
        if not all(self._seen[path][0] for path in task.files):
            return False
        return all(_stamp(path) == self._seen[path][1] for path in self._files(task))

    def _files(self, task: Task[Any]) -> list[str]:
        if task.subject not in self._code:
            self._code[task.subject] = [*_our_code(), *_subject_code(task.subject)]
        return [*task.files, *self._code[task.subject]]


def _stamp(path: str) -> tuple[int, ...]:
    try:
        status = os.stat(path)
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


def _installed_packages() -> list[str]:
    return sorted({info.name for folder in sys.path for info in Path(folder).glob("*.dist-info")})


def _our_code() -> Iterator[str]:
    """In a checkout, some subpackages lie outside the package's folder."""
    layers = (
        sys.modules[f"coverspec.{name}"].__path__[0] for name in ("spec", "impl", "proofs_check")
    )
    for folder in (str(_OURS), *layers):
        yield from _code_under(folder)


def _subject_code(subject: SubjectChoice | None) -> list[str]:
    """Its own files, and all code under the folders that it could load more from."""
    if subject is None or not (subject.command or ":" in (subject.impl or "")):
        return []
    files = subject_files(subject)
    folders = [os.curdir, *os.environ.get("PYTHONPATH", "").split(os.pathsep)]
    if subject.command:
        words = _words(subject.command)
        folders += [word for word in words if os.path.isdir(word)]
        folders += [os.path.dirname(path) for path in files if not _on_path(path)]
        files += filter(None, map(shutil.which, words))
    else:
        folders += map(os.path.dirname, files)
        found = PathFinder.find_spec((subject.impl or "").partition(":")[0].partition(".")[0])
        if found:
            files += filter(None, [found.origin])
            folders += found.submodule_search_locations or ()
    distinct = dict.fromkeys(os.path.realpath(folder) for folder in folders if folder)
    return [*files, *(path for folder in distinct for path in _code_under(folder))]


def _on_path(path: str) -> bool:
    return os.path.dirname(path) in os.get_exec_path()


def _words(command: str) -> list[str]:
    """With the paths inside such words as `--jar=a.jar`, `-cp a:b` and `sh -c "a b"`."""
    try:
        words = shlex.split(command)
    except ValueError:
        return []
    parts = [part for word in words for part in word.replace("=", " ").replace(":", " ").split()]
    return list(dict.fromkeys(words + parts))


def _code_under(top: str) -> Iterator[str]:
    """Nearest first, up to a limit, passing over hidden folders and virtual environments."""
    folders, visited = deque([top]), 0
    while folders and visited < _MOST_ENTRIES:
        try:
            entries = sorted(os.scandir(folders.popleft()), key=lambda entry: entry.name)
        except OSError:
            continue
        visited += len(entries)
        for entry in entries:
            if not entry.is_dir(follow_symlinks=False):
                if entry.name.endswith(_CODE_SUFFIXES):
                    yield entry.path
            elif entry.name[0] != "." and not os.path.exists(Path(entry.path, "pyvenv.cfg")):
                folders.append(entry.path)
