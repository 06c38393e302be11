"""The flags that spread a campaign over processes or machines, and let it resume."""

import click

from coverspec.cli.options import option_group
from coverspec.workers import CampaignOptions

_MOST_JOBS = 1024

_jobs = click.option(
    "--jobs",
    "-j",
    type=click.IntRange(1, _MOST_JOBS),
    default=1,
    metavar="N",
    help="Run this many tasks at once, each in a process of its own.",
)

jobs_option = option_group("campaign", CampaignOptions, jobs=_jobs)

campaign_options = option_group(
    "campaign",
    CampaignOptions,
    jobs=_jobs,
    scheduler=click.option(
        "--scheduler", metavar="ADDRESS", help="Run the tasks on this Dask cluster."
    ),
    resume=click.option(
        "--resume",
        metavar="FILE",
        help="Keep finished results in this file, and reuse those that are in it.",
    ),
)
