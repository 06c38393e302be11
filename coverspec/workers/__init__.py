"""Runs tasks in this process, in local workers or on a cluster, and stores their results."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from coverspec.workers.runner import Campaign, CampaignOptions, run_tasks
    from coverspec.workers.task import Task

__all__ = ["Campaign", "CampaignOptions", "Task", "run_tasks"]


def __getattr__(name: str) -> object:
    """The runner loads on first use, so that a command that has no tasks starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.runner"), name)
