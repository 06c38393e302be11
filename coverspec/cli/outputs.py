"""Where the reports go: `--json`, `--html` and `--junit`."""

import os
import sys
from collections.abc import Callable, Iterator

import click

from coverspec.cli.exits import Exit
from coverspec.cli.options import Decorator, option_group
from coverspec.reports.documents import json_text
from coverspec.reports.files import require_writable, same_file, write_file
from coverspec.reports.outcome import Outcome
from coverspec.reports.run_json import run_document
from coverspec.reports.run_terminal import show_run
from coverspec.reports.terminal import Terminal
from coverspec.spec.errors import InputError

STANDARD_OUTPUT = "-"


class Outputs:
    """The reports that were asked for, as `kind=path`. A path that cannot be used is refused."""

    def __init__(self, verbose: bool = False, **paths: str | None) -> None:
        self.verbose = verbose
        self.paths = {kind: path for kind, path in paths.items() if path is not None}
        self._files = {kind: path for kind, path in self.paths.items() if path != STANDARD_OUTPUT}
        if len(self.paths) - len(self._files) > 1:
            raise InputError("only one report can go to standard output")
        for kind, path in self._files.items():
            require_writable(path)
            for other, other_path in self._files.items():
                if other != kind and same_file(path, other_path):
                    raise InputError(f"--{kind} and --{other} both name {path}")

    @property
    def takes_standard_output(self) -> bool:
        """If so, nothing else may be printed there."""
        return STANDARD_OUTPUT in self.paths.values()

    def protect(self, *inputs: str | os.PathLike[str]) -> None:
        """Refuse any report that would overwrite one of these files."""
        for kind, path in self._files.items():
            for other in map(str, inputs):
                if same_file(path, other):
                    raise InputError(f"--{kind} {path} would overwrite {other}, which is in use")

    def deliver(
        self, show: Callable[[Terminal], None], **render: Callable[[], str | bytes]
    ) -> None:
        """Print the summary, and write the reports that were asked for, each from `render[kind]`.

        The summary moves to standard error when a report takes standard output.
        """
        try:
            show(Terminal(sys.stderr if self.takes_standard_output else sys.stdout))
        finally:
            self._write(render)

    def _write(self, render: dict[str, Callable[[], str | bytes]]) -> None:
        """One full disk does not cost the other reports."""
        failures: list[Exception] = []
        for kind, path in self.paths.items():
            try:
                content = render[kind]()
                if path == STANDARD_OUTPUT:
                    click.echo(content, nl=False)
                else:
                    write_file(path, content)
            except InputError as failure:
                failures.append(failure)
        if failures:
            raise failures[0]


def finish(outcome: Outcome, outputs: Outputs) -> Exit:
    """Print and write every report of a run. A writer is loaded only if it was asked for."""

    def html() -> str:
        from coverspec.reports.html import run_html

        return run_html(outcome)

    def junit() -> str:
        from coverspec.reports.junit import run_junit

        return run_junit(outcome)

    outputs.deliver(
        lambda screen: show_run(outcome, screen, outputs.verbose),
        json=lambda: json_text(run_document(outcome)),
        html=html,
        junit=junit,
    )
    return Exit.of(outcome.result.verdict)


def report_options(verbose: str | None = None, **helps: str) -> Decorator:
    """A flag `--KIND PATH` for each keyword, given its help. The command gets `outputs`."""
    flags = {
        kind: click.option(f"--{kind}", metavar="PATH", help=text) for kind, text in helps.items()
    }
    if verbose:
        flags["verbose"] = click.option("--verbose", "-v", is_flag=True, help=verbose)
    return option_group("outputs", _outputs_for_this_command, **flags)


def _outputs_for_this_command(verbose: bool = False, **paths: str | None) -> Outputs:
    outputs = Outputs(verbose, **paths)
    context = click.get_current_context()
    for parameter in context.command.params:
        if parameter.name and parameter.name not in paths:
            value = context.params.get(parameter.name)
            for item in value if isinstance(value, tuple) else (value,):
                if isinstance(item, str | os.PathLike):
                    outputs.protect(*_files_named(parameter, os.fspath(item)))
    return outputs


def _files_named(parameter: click.Parameter, value: str) -> Iterator[str]:
    if isinstance(parameter, click.Argument):
        yield from filter(os.path.isfile, ["/dev/stdin" if value == "-" else value])
    elif parameter.metavar in ("FILE", "PATH") or isinstance(parameter.type, click.Path):
        yield value
    elif parameter.name in ("command", "batch") or (parameter.name == "impl" and ":" in value):
        from coverspec.workers.fingerprint import possible_paths

        yield from filter(os.path.isfile, possible_paths(value))


REPORTS = {
    "json": "Write the result as JSON; - is standard output.",
    "html": "Write a self-contained HTML page.",
    "junit": "Write JUnit XML, for CI.",
}
json_option = report_options(json=REPORTS["json"])
output_options = report_options("Also print the table of rules, and every figure.", **REPORTS)
