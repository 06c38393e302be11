"""The exit codes."""

from enum import IntEnum

from coverspec.spec.findings import Verdict


class Exit(IntEnum):
    """The exit codes of every command."""

    HOLDS = 0
    VIOLATED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    FAULT = 4

    @classmethod
    def of(cls, verdict: Verdict) -> "Exit":
        return cls[verdict.name]
