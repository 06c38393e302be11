"""A hash of what a subject replied, by which a later run can tell that it has changed."""

import hashlib
import os
import random
import sys
import sysconfig
import time
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from types import ModuleType
from typing import NamedTuple
from weakref import WeakKeyDictionary

from coverspec.proofs_check.run.runner import run
from coverspec.proofs_check.run.session import Session
from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.errors import InputError
from coverspec.spec.model import Update
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers.fingerprint import digest

SECONDS = 2.0
# The sample's n and f. Ending small, it notices a subject that takes larger ones than it did.
_SIZES = (*((n, 2 + n % 3) for n in range(3, 9)), (64, 2), (100, 12), (1024, 2), (2, 1))
# A module's file may be edited while its old code runs on.
_AS_LOADED: WeakKeyDictionary[ModuleType, str] = WeakKeyDictionary()


class Transcript(NamedTuple):
    """Stands for the replies to so many updates, and for the Python files that gave them."""

    updates: int = 0
    digest: str = ""
    modules: tuple[tuple[str, str], ...] = ()


class Transcriber:
    """Hashes replies for `SECONDS`, or for as many updates as an `earlier` transcript has.

    Make it once the subject's factory is open, so that its modules are loaded.
    """

    def __init__(self, subject: SubjectChoice, earlier: Transcript | None = None) -> None:
        self._subject, self._earlier = subject, earlier
        self._hash, self._updates, self._began = hashlib.sha256(), 0, 0.0
        self._modules, self.is_full = _loaded(subject), False

    def note(self, session: Session) -> None:
        """Watch a run to its end."""
        self._began = self._began or time.monotonic()
        if self._earlier is None and time.monotonic() > self._began + SECONDS:
            self.is_full = True
        if not self.is_full:
            said = session.change, session.report, [found.rule for found in session.violations]
            try:
                self._hash.update(ascii((said, session.step == 1 and session.profile)).encode())
            except ValueError:  # A number is too long to print, so let this never match.
                self._hash.update(os.urandom(16))
            self._updates += 1
            self.is_full = self._earlier is not None and self._updates == self._earlier.updates

    def until_full(self, session: Session) -> str | None:
        """Watch a run, and stop it when there is no more to note."""
        self.note(session)
        return "the transcript is full" if self.is_full else None

    def transcript(self) -> Transcript:
        """It equals the earlier one just if the replies and those files are the same."""
        modules = self._modules | _loaded(self._subject)
        if self._earlier:
            modules = {path: digest(path) for path, _ in self._earlier.modules}
        return Transcript(self._updates, self._hash.hexdigest(), tuple(modules.items()))


def sample(subject: SubjectChoice, earlier: Transcript | None = None) -> Transcript | None:
    """A transcript on fixed random streams: the `earlier` one if it still holds, or a new one."""
    with subject.factory() as factory:
        scribe = Transcriber(subject, earlier)
        for epsilon, workload in _streams():
            with suppress(InputError):  # A refusal shows in the replies that it leaves out.
                settings = Settings(epsilon, solver_seconds=0)
                result = run(workload, factory, settings, scribe.until_full)
                if scribe.is_full or any(v.rule == "protocol" for v in result.violations):
                    break
        found = scribe.transcript()
    if earlier and found != earlier:
        return sample(subject)
    return found if found.updates else None


def _streams() -> Iterator[tuple[Fraction, Workload]]:
    """Each fills the universe, replaces half of it, and empties it."""
    rng = random.Random(0)
    for n, f in _SIZES:
        for dearest in (20, 1):
            costs = [Fraction(rng.randint(1, dearest)) for _ in range(f + n // 2)]
            updates = [Update(e, tuple(rng.sample(range(len(costs)), f))) for e in range(n)]
            for e in rng.sample(range(n), n // 2):
                updates += Update(e), Update(e, tuple(rng.sample(range(len(costs)), f)))
            updates += map(Update, rng.sample(range(n), n))
            yield Fraction(1, 10 if n % 2 else 5), Workload(costs, n, f, updates)


def _loaded(subject: SubjectChoice) -> dict[str, str]:
    return loaded_sources(subject.name) if subject.program is None else {}


def loaded_sources(reference: str) -> dict[str, str]:
    """The hashes of the package of `module:name`, and of every loaded module that is no library."""
    libraries = tuple(map(sysconfig.get_path, ("stdlib", "purelib", "platlib")))
    own, files = reference.replace(":", ".").partition(".")[0], {}
    for name, module in list(sys.modules.items()):
        top = name.partition(".")[0]
        file = type(module) is ModuleType and top != "coverspec" and vars(module).get("__file__")
        if file and (top == own or not file.startswith(libraries)):
            files[file] = _AS_LOADED[module] = _AS_LOADED.get(module) or digest(file)
    return files
