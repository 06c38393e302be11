"""The errors that every layer shares."""

from collections.abc import Mapping
from typing import Any

from coverspec.spec.printing import quoted

_LONGEST_REASON = 2000


class InputError(ValueError):
    """Bad input or usage. The message gives the cause, and the file and line where known."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = [self.file, None if self.line is None else f"line {self.line}"]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.cause}" if where else self.cause


class Refused(InputError):
    """The instance is outside the limits of a subject or of a claim. A generated one is skipped.

    `accepts` is the subject's limits, where it has stated them.
    """

    accepts: Any = None


class DiskFull(InputError):
    """There is no room for a scratch file, which says nothing of a subject or an instance."""


class RuleCrash(InputError):
    """A user's own rule could not be run, which says nothing of a subject or an instance."""


class ProtocolError(Exception):
    """A subject crashed, fell silent or gave a malformed reply: it broke the rule `protocol`.

    `told` stands for the reply in the story of a run.
    """

    told = "no usable reply"


class OwnAssertion(ProtocolError):
    """An assertion inside the subject failed, so there is no reply."""

    told = "its own assertion fails"


class Broken(OwnAssertion):
    """A program or a log says "broken", which breaks `own-invariants` in place of `protocol`.

    `backgrounds` counts the layers inside the one that said so.
    """

    backgrounds = 0

    @classmethod
    def raise_if_said(cls, reply: Mapping[str, object], backgrounds: int = 0) -> None:
        why = reply.get("broken")
        if why is not None and why is not False:
            broken = cls(why[:_LONGEST_REASON] if why and isinstance(why, str) else quoted(reply))
            broken.backgrounds = backgrounds
            raise broken
