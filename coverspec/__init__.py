"""An executable specification of dynamic set cover with worst-case recourse.

The names in `__all__`, and `coverspec.testing`, are the public API. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from coverspec.api import *  # noqa: F403
else:
    # The names load on first use, so that the command line starts quickly.
    def __getattr__(name: str) -> object:
        api = import_module("coverspec.api")
        if name != "__all__" and name not in api.__all__:
            raise AttributeError(f"module 'coverspec' has no attribute {name!r}")
        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted(import_module("coverspec.api").__all__)
