"""What a campaign remembers, so that it can resume."""

import shlex
from collections.abc import Callable
from typing import Generic

from coverspec.campaign.fingerprint import Fingerprints
from coverspec.campaign.store import Store
from coverspec.campaign.task import R, Task
from coverspec.reports.wording import count
from coverspec.spec.errors import InputError

RESCUE_PATH = "coverspec-campaign.jsonl"


class Memory(Generic[R]):
    """With a path, a result is stored as it arrives. Without, only if the run is cut short."""

    def __init__(self, path: str | None, kind: type[R], keep: Callable[[R], bool] | None) -> None:
        self._kind, self._keep = kind, keep
        self._store = None if path is None else Store(path, kind)
        self._fingerprints = Fingerprints()
        self._keys: dict[int, str] = {}
        self._unsaved: list[tuple[str, str, R]] = []
        self._recalled = 0
        self._trouble: str | None = None

    def recall(self, position: int, task: Task[R]) -> R | None:
        """Call this before the task runs."""
        key = self._keys[position] = self._fingerprints.key(task)
        result: R | None = self._store.get(key) if self._store else None
        self._recalled += result is not None
        return result

    def remember(self, position: int, task: Task[R], result: R) -> None:
        if (self._keep is None or self._keep(result)) and self._fingerprints.unchanged(task):
            self._unsaved.append((self._keys[position], task.label, result))
            if self._store:
                self._save()

    def close(self, cut_short: bool) -> list[str]:
        """Returns what the user should be told."""
        if cut_short and self._unsaved:
            self._save()
        store, notes = self._store, []
        if store and self._recalled:
            notes.append(f"Took {count(self._recalled, 'finished result')} from {store.path}.")
        if store and store.damaged:
            notes.append(f"Passed over {count(store.damaged, 'damaged line')} of {store.path}.")
        if self._unsaved and self._trouble:
            notes.append(f"Finished results could not be kept: {self._trouble}.")
        elif store and cut_short:
            flag = f"--resume {shlex.quote(store.path)}"
            notes.append(f"Finished results are kept. To go on, repeat the command with:\n{flag}")
        return notes

    def _save(self) -> None:
        """A full disk costs the ability to resume, and not the campaign."""
        try:
            self._store = self._store or Store(RESCUE_PATH, self._kind)
            while self._unsaved:
                self._store.add(*self._unsaved[-1])
                self._unsaved.pop()
        except (OSError, InputError) as error:
            self._trouble = str(error)
