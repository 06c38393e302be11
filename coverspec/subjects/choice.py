"""Which subject the user asked for."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from coverspec.impl.registry import BUILT_IN, DEFAULT, SCHEDULED
from coverspec.impl.transformation import Transformation
from coverspec.spec.errors import InputError
from coverspec.spec.events import DynamicSetCover, Factory, Schedule
from coverspec.spec.model import Instance


@dataclass(frozen=True)
class SubjectChoice:
    """The subject flags as plain data, which can be sent to another process.

    `alpha` is the ratio that `wrap` assumes of the subject inside, in place of its own claim.
    """

    impl: str | None = None
    command: str | None = None
    wrap: bool = False
    schedule: Schedule = Schedule.PROMPT
    alpha: Fraction | None = None
    reply_seconds: float = 10.0

    @property
    def label(self) -> str:
        name = self.command or self.impl or DEFAULT
        return f"{name}, wrapped" if self.wrap else name

    @contextmanager
    def factory(self) -> Iterator[Factory]:
        """Builds fresh subjects. Whatever they share, such as a process, ends with the block."""
        name = self.impl or DEFAULT
        if name not in BUILT_IN:
            raise InputError(f"--impl {name} is not built in; choose from {', '.join(BUILT_IN)}")
        inner = BUILT_IN[name]
        if name in SCHEDULED:
            inner = partial(SCHEDULED[name], schedule=self.schedule)
        yield partial(self._wrapped, inner) if self.wrap else inner

    def _wrapped(self, inner: Factory, instance: Instance) -> DynamicSetCover:
        return Transformation(
            instance, inner(instance), schedule=self.schedule, background_ratio=self.alpha
        )
