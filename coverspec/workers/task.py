"""A unit of work, and what every way of running it has in common."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Future

    from coverspec.subjects.choice import SubjectChoice

R = TypeVar("R")


@dataclass(frozen=True)
class Task(Generic[R]):
    """A piece of a command's work, which can run in any process.

    `run` must pickle. Its result may depend on its arguments, `files` and `subject` only. An
    `identity` stands for the arguments in the store, when some, such as a time limit, do not bear
    on a result that is kept. `replay` says whether the subject still gives the replies behind a
    stored result. It must pickle too, and without it the store tries a sample of its own.
    """

    label: str
    run: Callable[[], R]
    files: tuple[str, ...] = ()
    subject: "SubjectChoice | None" = None
    identity: object = None
    replay: Callable[[R], bool] | None = None


class Lost(NamedTuple):
    """Stands for the result of a task that ran out of memory, or had no worker fit to run it."""

    reason: str


class Backend(Protocol):
    """Somewhere to run tasks. Closing it cancels those that still run."""

    def slots(self) -> int:
        """How many tasks may be in flight. It is 0 only once a task has been lost for good."""

    def start(self, task: Task[Any]) -> "Future[Any]":
        """Begin a task. The future gets its result, `Lost`, or what it `Raised`."""

    def wait(self, futures: Collection["Future[Any]"]) -> None:
        """Return when one of these is done."""

    def close(self) -> None: ...
