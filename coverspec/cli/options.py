"""The flags that several commands share. Each group reaches a command as one argument."""

import functools
import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import click

from coverspec.proofs_check.run.own_rules import own_rules
from coverspec.proofs_check.run.settings import Settings
from coverspec.spec.bounds.formulas import Bound, parse_bound
from coverspec.spec.errors import InputError
from coverspec.spec.model import valid_epsilon
from coverspec.spec.numbers import exact
from coverspec.spec.subject import HOOKS

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

EPSILON_HELP = "ε: a smaller one buys a better ratio with more recourse."


def option_group(name: str, build: Callable[..., object], **options: Decorator) -> Decorator:
    """Adds these options, and passes the command `name=build(their values)`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def gathered(**arguments: Any) -> Any:
            group = build(**{key: arguments.pop(key) for key in options})
            return command(**arguments, **{name: group})

        decorated: Command = gathered
        for option in reversed(options.values()):
            decorated = option(decorated)
        return decorated

    return decorate


def ratio(text: str) -> Fraction:
    value = exact(text, "a ratio")
    if value < 1:
        raise InputError(f"no cover has a ratio below 1, so {text} cannot be meant")
    return value


def seconds(text: str) -> float:
    value = float(text)
    if not 0 <= value < math.inf:
        raise InputError(f"a time must be a finite number of seconds, 0 or more, not {text}")
    return value


def solver(text: str) -> str:
    name = text.lower()
    if name != Settings.solver:
        from coverspec.proofs_check.optimum.pulp_solvers import installed, usual_name

        if not installed(name):
            present = ", ".join(sorted({Settings.solver, *map(usual_name, installed())}))
            hint = "; `pip install 'pulp[cbc]'` adds it" * (name == "cbc")
            raise InputError(f"no solver {text!r} is installed{hint}. Present here: {present}")
    return name


solver_option = click.option(
    "--solver",
    type=solver,
    default=Settings.solver,
    metavar="NAME",
    show_default=True,
    help="The MIP solver: highs, or one that PuLP can call, such as cbc, gurobi, cplex or scip.",
)


def _claim_option(flag: str, what: str, least: int = 0) -> Decorator:
    def bound(text: str) -> Bound:
        value = parse_bound(text, "the bound")
        if isinstance(value, Fraction) and value < least:
            raise InputError(f"{what} is never below {least}, so {text} cannot be meant")
        return value

    text = f"Hold {what} to this number or formula, in place of the subject's claim."
    return click.option(flag, type=bound, metavar="BOUND", help=text)


def _own_rules(context: click.Context, option: object, given: tuple[str, ...]) -> tuple[Any, ...]:
    """Each is imported at once, so that a bad one stops the command before it has begun."""
    if not given:
        return ()
    from coverspec.subjects.importing import ImportedRule, import_factory
    from coverspec.workers.fingerprint import digest, possible_paths
    from coverspec.workers.transcript import loaded_sources

    rules = []
    for reference in dict.fromkeys(given):
        import_factory(reference, 0, ("the state",))
        sources = {*loaded_sources(reference).values(), *map(digest, possible_paths(reference))}
        rules.append(ImportedRule(reference, sorted(sources)))
    return own_rules(rules)


_CLAIMS: dict[str, Decorator] = {
    "max_recourse": _claim_option("--max-recourse", "one update's recourse"),
    "max_mean_recourse": _claim_option("--max-mean-recourse", "the mean recourse so far"),
    "max_ratio": _claim_option("--max-ratio", "the ratio", least=1),
    "require": click.option(
        "--require",
        type=click.Choice(list(HOOKS)),
        multiple=True,
        help="Exit with 2 unless the subject exposes this. May be repeated.",
    ),
    "rules": click.option(
        "--rule",
        "rules",
        multiple=True,
        callback=_own_rules,
        metavar="MODULE:NAME",
        help="A rule of your own: a function that asserts something of the state. May be repeated.",
    ),
    "solver": solver_option,
    "plain_rules": click.option(
        "--plain-rules",
        is_flag=True,
        help="Run each rule in its plain form, which the proofs share. It is far slower.",
    ),
}

# The command gets `claims`, as keywords of `Settings`.
claim_options = option_group("claims", dict, **_CLAIMS)

bound_options: dict[str, Decorator] = {
    **_CLAIMS,
    "solver_seconds": click.option(
        "--solver-time",
        "solver_seconds",
        type=seconds,
        default=Settings.solver_seconds,
        metavar="SECONDS",
        show_default=True,
        help="The LP and MIP budget of a run. Past it, a step that needs them is undecided.",
    ),
}

settings_options = option_group(
    "settings",
    Settings,
    epsilon=click.option(
        "--epsilon",
        type=valid_epsilon,
        default="0.2",
        metavar="E",
        show_default=True,
        help=EPSILON_HELP,
    ),
    **bound_options,
)
