"""A unit of work, and what every way of running it has in common."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol, TypeVar

if TYPE_CHECKING:
    from coverspec.subjects.choice import SubjectChoice

R = TypeVar("R")


@dataclass(frozen=True)
class Task(Generic[R]):
    """`run` must pickle. Its result may depend on its arguments, `files` and `subject` only.

    An `identity` stands for the arguments in the store, when some, such as a time limit, do not
    bear on a result that is kept.
    """

    label: str
    run: Callable[[], R]
    files: tuple[str, ...] = ()
    subject: "SubjectChoice | None" = None
    identity: object = None


class Lost(NamedTuple):
    """Stands for the result of a task that ran out of memory, or had no worker fit to run it."""

    reason: str


class Backend(Protocol):
    """Somewhere to run tasks. Closing it cancels those that still run."""

    def slots(self) -> int:
        """How many tasks may be in flight. It is 0 only once a task has been lost for good."""

    def start(self, position: int, task: Task[Any]) -> None: ...

    def wait(self) -> tuple[int, Any]:
        """A task's position, with its result or `Lost`. What a task raised is raised here."""

    def close(self) -> None: ...
