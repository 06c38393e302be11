"""The words by which a linear model shows that it is one, in LP or MPS format."""

import re
from itertools import chain, dropwhile, islice

from coverspec.formats.text.source import Source

GOAL = re.compile(r"\s*(min|max)(?:imi[sz]e|imum)?\b\s*(:?)", re.I)
SUBJECT_TO = r"subject\s+to|such\s+that|s\.t\.|st\.?"
_COMMENT = re.compile(r"\s*([\\*]|/[*/])|.*\*/$")


def model_format(source: Source) -> str | None:
    """`lp` or `mps`, if the file opens as a model does and goes on like one."""
    lines = dropwhile(_COMMENT.match, source.lines())
    first = next(lines, "")
    if goal := GOAL.match(first):
        rows = re.compile(rf"\s*({SUBJECT_TO})(:?$|\s)" + "|.*;$" * bool(goal[2]), re.I)
        return "lp" if any(map(rows.match, chain([first], lines))) else None
    if re.match(r"(NAME|OBJSENSE|ROWS)(\s|$)", first):
        top = first, *islice((text for text in lines if text[0] != "*"), 5)
        return "mps" if "ROWS" in top else None
    return None
