"""The words that files use for inserting and deleting."""

from coverspec.formats.words import shown
from coverspec.spec.errors import InputError

_INSERTS = {"insert", "insertion", "ins", "add", "added", "i", "a", "+", "+1"}
_DELETES = {"delete", "deletion", "del", "remove", "removed", "d", "r", "-", "-1"}
OPERATIONS = _INSERTS | _DELETES


def is_insertion(word: str) -> bool:
    lowered = word.strip().lower()
    if lowered in ("0", "1"):
        raise InputError(
            f"the operation {lowered} is ambiguous, as .hgr inserts with 0 and .seq with 1: "
            "write insert or delete"
        )
    if lowered not in OPERATIONS:
        raise InputError(f"the operation must be insert or delete, not {shown(word)}")
    return lowered in _INSERTS
