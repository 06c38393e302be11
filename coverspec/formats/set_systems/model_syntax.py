"""The LP and MPS formats of linear models, in the dialects that solvers write.

The readers in HiGHS and PuLP won't do. They give floats and no line numbers, and HiGHS's refuses
Gurobi's names, such as `x[0]`, and drops a constant on the left of a row.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from coverspec.formats.text.model_marks import GOAL, SUBJECT_TO
from coverspec.formats.text.source import Source
from coverspec.formats.text.words import shown
from coverspec.spec.errors import InputError
from coverspec.spec.numbers import exact

Terms: TypeAlias = dict[str, Fraction | float]

CONSTANT = ""  # The name of the term that has no variable.
_PYOMOS_ONE = "ONE_VAR_CONSTANT"  # Pyomo writes a constant as a multiple of this variable.
_INFINITE = 10**100
_SECTION = re.compile(
    rf"\s*(?:(?P<rows>{SUBJECT_TO}|lazy\s+constraints|user\s+cuts)"
    r"|(?P<bounds>bounds?)|(?P<binary>bin(?:ary|aries)?)|(?P<end>end)|(?P<free>free)"
    r"|(?P<other>general\s+constraints|semi-continuous|semis?|sec|sos[12]?|pwlobj)"
    r"|(?P<whole>gen(?:erals?)?|int(?:egers?)?))(?::$|$|\s+(?![\s:<>=]))",
    re.I,
)
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?(?![^-+ ])"
_NAME = r"[^-+*^:\[\d. ](?:\[[^\[\] ]*\]|[^-+*^: ])*"
_TERM = re.compile(rf"([-+ ]*)({_NUMBER})?[ *]*({_NAME})? ?", re.I)
_LABEL = re.compile(r"\s*([^\s:]+)\s*:")
_RELATION = re.compile("(<=?|>=?|=[<>=]?)")
_FINISHED = re.compile(rf"[<>=][-+\s]*({_NUMBER})$", re.I)
_MPS_SECTIONS = "NAME", "OBJSENSE", "ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS"


class Inequality(NamedTuple):
    """Says that the terms add up to `least` or more. `title` names it in a message."""

    title: str
    line: int | None
    terms: Terms
    least: Fraction | float


@dataclass
class LinearModel:
    """A model of any kind, with every row and bound as inequalities.

    `variables` has the line on which each first appears. The `signed` ones may be negative.
    """

    objective: Terms = field(default_factory=dict)
    maximises: bool = False
    inequalities: list[Inequality] = field(default_factory=list)
    variables: dict[str, int | None] = field(default_factory=dict)
    whole: set[str] = field(default_factory=set)
    binary: set[str] = field(default_factory=set)
    signed: set[str] = field(default_factory=set)

    def add(self, row: Inequality, relation: str, is_bound: bool = False) -> None:
        """Adds the row with this relation in place of its own. Only a bound can lift x ≥ 0."""
        negated = row._replace(terms={x: -a for x, a in row.terms.items()}, least=-row.least)
        for side in [row] * ("<" not in relation) + [negated] * (">" not in relation):
            self.inequalities.append(side)
            if is_bound and len(side.terms) == 1 and side.least < 0:
                self.signed.update(x for x, a in side.terms.items() if a > 0)


@lru_cache(4096)
def _number(text: str) -> Fraction | float:
    """As written, but for a float's 17 digits: 0.10000000000000001 stands for 0.1."""
    if text.lower().lstrip("+-") in ("inf", "infinity"):
        return float(text)
    value = exact(text, "a coefficient")
    if abs(value) >= _INFINITE:
        return math.inf if value > 0 else -math.inf
    if value.denominator > _INFINITE:
        raise InputError(f"the number {shown(text)} has too many digits")
    if value.denominator == 1:
        return value.numerator
    if abs(value) < 2**53 and value == Fraction(f"{float(value):.17g}"):
        return Fraction(repr(float(value)))
    return value


def parse_lp(source: Source) -> LinearModel:
    """CPLEX's LP format, which most tools write, or lp_solve's."""
    model, rows = LinearModel(), 0
    for section, line, text in _statements(source):
        source.line, label = line, _LABEL.match(text)
        body = text[label.end() :] if label else text
        if section in ("min", "max"):
            model.maximises, model.objective = section == "max", _terms(body, model, line)
        elif section in ("binary", "whole", "free"):
            kind = {"binary": model.binary, "whole": model.whole, "free": model.signed}[section]
            kind.update(text.split())
        elif section == "bounds" and text.lower().endswith(" free"):
            model.signed.add(text.split()[0])
        elif section == "other":
            raise InputError(f"{shown(text)} is in a section that no covering model has")
        else:
            rows += section != "bounds"
            title = f"row {shown(label[1])}" if label else f"row {rows}, {shown(text)},"
            title = f"the bound {shown(text)}" if section == "bounds" else title
            parts = _RELATION.split(body)
            if len(parts) not in (3, 5) or not all(map(str.strip, parts)):
                raise InputError(f"{title} is not a whole linear constraint")
            for at in range(1, len(parts), 2):
                terms = _terms(parts[at - 1], model, line, title)
                for x, a in _terms(parts[at + 1], model, line, title).items():
                    terms[x] = terms.get(x, 0) - a
                row = Inequality(title, line, terms, -terms.pop(CONSTANT, 0))
                model.add(row, parts[at], is_bound=section != "rows" and not label)
    return model


def _statements(source: Source) -> Iterator[tuple[str, int, str]]:
    """Each one's section, its first line, and its text without the comments."""
    text = re.sub(
        r"(?s)/\*.*?(\*/|\Z)|(\\|//)[^\n]*",
        lambda comment: "\n" * comment[0].count("\n") or " ",
        "\n".join(source.lines(verbatim=True)),
    )
    goal = GOAL.match(text)
    if not goal:
        raise InputError("an LP file must begin with Minimize or Maximize")
    line, text = goal[0].count("\n") + 1, text[goal.end() :]
    section, start, held = goal[1].lower(), line, list[str]()
    if goal[2] and ";" in text:  # lp_solve's rows and bounds are mixed, and end in semicolons.
        for piece in text.split(";"):
            heading = _SECTION.match(bare := " ".join(piece.split()))
            if heading:
                section, bare = str(heading.lastgroup), bare[heading.end() :].replace(",", " ")
            if bare:
                yield section, line + piece[: -len(piece.lstrip())].count("\n"), bare
            section, line = "mixed", line + piece.count("\n")
        return
    has_relation = False
    for number, piece in enumerate(text.split("\n"), line):
        heading = _SECTION.match(bare := " ".join(piece.split()))
        if held and (heading or (bare and not _goes_on(section, held[-1], has_relation, bare))):
            yield section, start, " ".join(held)
            held, has_relation = [], False
        if heading:
            section, bare = str(heading.lastgroup), bare[heading.end() :]
        if section == "end":
            return
        if bare:
            start = start if held else number
            held.append(bare)
            has_relation = has_relation or bool(_RELATION.search(bare))
    raise InputError("the file is cut off: it has no End", line=start)


def _goes_on(section: str, last: str, has_relation: bool, text: str) -> bool:
    """Whether this line continues the statement above it."""
    if section != "rows" or _LABEL.match(text):
        return section in ("min", "max")
    is_open = last[-1] in "+-<>=" or (text[0] in "+-<>=" and not _FINISHED.search(last))
    return is_open or not has_relation


def _terms(text: str, model: LinearModel, line: int, title: str = "the objective") -> Terms:
    terms: Terms = {}
    text, at = text.strip(), 0
    while at < len(text):
        term = _TERM.match(text, at)
        if not term or not (term[2] or term[3]) or (at and not term[1].strip()):
            raise InputError(f"{title} is not a sum of linear terms, at {shown(text[at:])}")
        x = CONSTANT if term[3] in (None, _PYOMOS_ONE) else term[3]
        a, at = _number(term[2] or "1"), term.end()
        if x and a == math.inf:
            raise InputError(f"{title} has an infinite coefficient")
        terms[x] = terms.get(x, 0) + (-a if term[1].count("-") % 2 else a)
        if x:
            model.variables.setdefault(x, line)
    return terms


def parse_mps(source: Source) -> LinearModel:
    """Free MPS, and so fixed MPS too, unless a name holds a space."""
    model, is_whole = LinearModel(), False
    rows: dict[str, tuple[str, int | None, Terms]] = {}
    sides: Terms = {}
    for section, fields in _mps_records(source):
        if section == "OBJSENSE":
            model.maximises = fields[0].upper().startswith("MAX")
        elif section in ("ROWS", "LAZYCONS"):
            if len(fields) != 2 or fields[0] not in ("N", "G", "L", "E") or fields[1] in rows:
                raise InputError("a row needs N, G, L or E, and then a new name of one word")
            rows[fields[1]] = fields[0], source.line, {}
        elif section == "BOUNDS":
            _add_bound(model, fields, source.line)
        elif section == "RANGES":
            raise InputError(f"row {shown(fields[-2:][0])} has a range, and so an upper limit")
        elif "'MARKER'" in fields:
            is_whole = "'INTORG'" in fields
        else:
            x, pairs = fields[0], fields[len(fields) % 2 :]
            if not pairs or (section == "COLUMNS" and pairs == fields):
                raise InputError("expected a name, and then pairs of a row and a number")
            for name, value in zip(pairs[::2], map(_number, pairs[1::2]), strict=True):
                if name not in rows:
                    raise InputError(f"row {shown(name)} is not declared under ROWS")
                terms, key = (sides, name) if section == "RHS" else (rows[name][2], x)
                if key in terms or (section == "COLUMNS" and abs(value) == math.inf):
                    raise InputError(f"row {shown(name)} gets a second or an infinite value")
                terms[key] = value
            if section == "COLUMNS":
                model.variables.setdefault(x, source.line)
                model.whole.update([x] * is_whole)
    # Of several rows without a limit, the first is the objective.
    for name, (kind, line, terms) in rows.items():
        if kind != "N":
            row = Inequality(f"row {shown(name)}", line, terms, sides.get(name, 0))
            model.add(row, {"G": ">", "L": "<", "E": "="}[kind])
        elif not model.objective:
            model.objective = {**terms, CONSTANT: -sides.get(name, 0)}
    return model


def _mps_records(source: Source) -> Iterator[tuple[str, list[str]]]:
    section = "NAME"
    for text in source.lines():
        fields = text.split()
        if text.startswith("*SENSE:"):  # PuLP says it only here.
            yield "OBJSENSE", [text.partition(":")[2]]
        elif text == "ENDATA":
            return
        elif text[0] != "*":
            is_named = fields[0] in _MPS_SECTIONS and (not fields[2:] or fields[0] == "NAME")
            if not text[0].isspace() and is_named:
                section, fields = fields[0], fields[1:] * (fields[0] == "OBJSENSE")
            elif section == "NAME" or (text == fields[0] and section != "OBJSENSE"):
                raise InputError(f"no covering model has the section {shown(text)}")
            elif comments := [at for at, cell in enumerate(fields) if at > 1 and cell[0] == "$"]:
                del fields[comments[0] :]
            if fields:
                yield section, fields
    raise InputError("the file is cut off: it has no ENDATA")


def _add_bound(model: LinearModel, fields: list[str], line: int | None) -> None:
    kind = fields[0]
    relation = {"UP": "<", "UI": "<", "LO": ">", "LI": ">", "FX": "="}.get(kind)
    # The name of the set of bounds may be missing, and so may a value that isn't needed.
    x = next((x for x in fields[1 : -1 if relation else 3][::-1] if x in model.variables), None)
    title = f"the bound {shown(' '.join(fields))}"
    if x is None or not (relation or kind in ("BV", "FR", "MI", "PL")):
        raise InputError(f"{title} is not a plain bound on one of the columns")
    if relation:
        model.add(Inequality(title, line, {x: 1}, _number(fields[-1])), relation, is_bound=True)
    kinds = {"BV": model.binary, "FR": model.signed, "MI": model.signed}
    (kinds | {"UI": model.whole, "LI": model.whole}).get(kind, set()).add(x)
