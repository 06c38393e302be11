"""The paper's statements in its own order, and how a user names them."""

import difflib
import re
from collections.abc import Iterable, Sequence
from graphlib import TopologicalSorter

from coverspec.proofs_check.audit.entry import Entry
from coverspec.proofs_check.audit.evidence import Obligation
from coverspec.proofs_check.audit.paper import (
    anchors,
    greedy,
    levels,
    results,
    static,
    transformation,
    variants,
)
from coverspec.spec.errors import InputError

_PARTS = results, static, levels, transformation, anchors, variants, greedy
LEDGER: dict[str, Entry] = {entry.id: entry for part in _PARTS for entry in part.ENTRIES}


def resolve(text: str) -> str:
    """The id for `lemma-6`, `Lemma 6`, `lemma6`, `obs 7` or `eq. 3`."""
    name = "-".join(re.findall(r"[^\W\d_]+|\d+", text.lower()))
    for candidate in (text.lower(), name):
        if candidate in LEDGER:
            return candidate
    kind, _, number = name.rpartition("-")
    same_number = [known for known in LEDGER if known.partition("-")[2] == number]
    spelled_out = [known for known in same_number if kind and known.startswith(kind)]
    if len(spelled_out) == 1:
        return spelled_out[0]
    near = same_number or difflib.get_close_matches(name, LEDGER)
    hint = f" Did you mean {' or '.join(near)}?" if near else ""
    raise InputError(f"there is no claim {text!r}.{hint} `coverspec audit --list` names them all.")


def entries_for(names: Sequence[str]) -> list[Entry]:
    """These entries and all that they need, each after its needs. No name means every entry."""
    needs: dict[str, list[str]] = {}
    waiting = list(names or LEDGER)
    while waiting:
        if (name := waiting.pop()) not in needs:
            needs[name] = [need for part in LEDGER[name].arguments for need in part.needs]
            waiting += needs[name]
    return [LEDGER[name] for name in TopologicalSorter(needs).static_order()]


def obligations_of(entries: Iterable[Entry]) -> dict[str, Obligation]:
    return {obligation.id: obligation for entry in entries for obligation in entry.obligations}


OBLIGATIONS = obligations_of(LEDGER.values())
