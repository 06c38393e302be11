"""The `coverspec` command. Each subcommand loads its solvers only when it runs."""

from coverspec.cli.app import main

__all__ = ["main"]
