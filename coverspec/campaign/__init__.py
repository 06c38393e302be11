"""Runs many independent tasks: in this process, in worker processes, or on a Dask cluster."""

from coverspec.campaign.runner import Campaign, CampaignOptions, run_tasks
from coverspec.campaign.task import Task

__all__ = ["Campaign", "CampaignOptions", "Task", "run_tasks"]
