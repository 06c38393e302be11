"""The lines by which a file declares its format, and the lesser clues in its name and comments."""

import re
from itertools import islice, takewhile
from pathlib import PurePath

from coverspec.formats.options import Format
from coverspec.formats.text.model_marks import model_format
from coverspec.formats.text.source import Source, Unreadable
from coverspec.formats.text.words import (
    MOST_TITLES,
    SAMPLE_LINES,
    hashed_counts,
    is_comment,
    is_title,
    words,
)

JSON = re.compile(r'\s*(\{|\[\s*([{\[\]"]|$))')
BANNER = re.compile(r'[\s"]*%+\s*MatrixMarket\b(.*)', re.IGNORECASE)
PROBLEMS = ("hs", "ds", "vc", "td", "tw", "tww", "tdp", "cep", "edge", "edges", "col", "clq", "sp")
KONECT_SIGNED = ("signed", "multisigned", "weighted", "multiweighted")
_KONECT_UNSIGNED = ("unweighted", "positive", "posweighted", "multiposweighted")
KONECT_WEIGHTS = (*_KONECT_UNSIGNED, *KONECT_SIGNED, "dynamic")
# A Pajek project may open with data about the vertices, each under a *Vertices of its own.
PAJEK_ATTRIBUTES = ("partition", "vector", "permutation", "cluster", "hierarchy")
_OPENINGS = {
    Format.PAJEK: rf'[\s"]*\*\s*((network|{"|".join(PAJEK_ATTRIBUTES)})\b|vertices[\s,;"]+\d)',
    Format.UCINET: r'[\s"]*dl([\s,;"]*$|[\s,;]+(n[rcm]?|format|title)\b[\s,;]*[=\d])',
    Format.GML: r"((creator|version) .*)?\s*(?-i:graph)\s*(\[|$)",
}
_XML = re.compile(r"\s*<(\?xml|!--|(!DOCTYPE )?(graphml|gexf))")
_XML_ROOT = re.compile(r"<(graphml|gexf)\b")
_FOREIGN = {
    "a web page": r"(?i)\s*<(!doctype|html)\b",
    "DOT": r'\s*(strict\s+)?(di)?graph\s*($|[\w"]*\s*\{)',
    "XML other than GraphML or GEXF": _XML.pattern,
    "a Git LFS pointer": r"version https://git-lfs",
    "a list in brackets on each line": r"\s*[\[(]+[^\s,]+,[^()\[\]]*[\])]+,?$",
}
# Each is searched for in the file's name, and in the comments at its top.
_CLUES = {
    r"\.hgr$": (Format.HGR, Format.HMETIS),
    r"\bhmetis|\bhypergraph": (Format.HMETIS,),
    r"\.graph$|\bmetis": (Format.METIS,),
    r"\.mtx$": (Format.MTX,),
    r"\.seq$": (Format.SEQ,),
    r"\bfimi|\bbasket|\bitemset": (Format.ROWS,),
    r"\.(edges|el)$|\bedge.?list": (Format.EDGES, Format.COUNTED_EDGES),
    r"\bnodes: \d+\s+edges: \d|\bfromnodeid": (Format.EDGES,),
    r"^\W+(n|vertices|nodes)\W+(m|edges)$": (Format.COUNTED_EDGES,),
}


def konect_kind(comment: str) -> list[str]:
    """The words of a line such as `% bip unweighted`, or none if it is another comment."""
    if not comment.lstrip(' \t"').startswith(("%", "#")):
        return []
    found = re.findall(r'[^\s,;"%#]+', comment.lower())
    shape, weights = [*found, "", ""][:2]
    is_marked = weights in KONECT_WEIGHTS or ("%" in comment and shape != "bipartite")
    return found if is_marked and shape in ("sym", "asym", "bip", "bipartite") else []


def is_problem_line(row: list[str]) -> bool:
    if len(row) < 4 or row[0].lower() != "p" or not row[1].isalpha() or row[2].isalpha():
        return False
    return len(row) == 4 or row[1].lower() in PROBLEMS


def marked(source: Source) -> Format | None:
    """The format that the comments and titles at the top declare.

    An edge list may have a comment `# 5 4` too, so the row below must bear that one out.
    """
    if model := model_format(source):
        return Format(model)
    if _XML.match(next(source.lines(), "")):
        for root in filter(None, map(_XML_ROOT.search, islice(source.lines(), SAMPLE_LINES))):
            return Format(root[1])
    sizes: list[str] = []
    titles = 0
    for text in source.lines():
        row, counts = words(text), hashed_counts(text)
        marks = {
            Format.JSONL: JSON.match(text),
            Format.MTX: BANNER.match(text),
            Format.KONECT: konect_kind(text),
            **{format: re.match(mark, text, re.IGNORECASE) for format, mark in _OPENINGS.items()},
            Format.PACE_HGR: is_problem_line(row) and row[1].lower() == "hs",
            Format.PACE_GR: is_problem_line(row),
            Format.HGR: len(counts) == 4,
        }
        if format := next(filter(marks.get, marks), None):
            return format
        sizes = counts if counts[1:] and counts[2:] in ([], ["0"], ["1"]) else sizes
        if row and not is_comment(text):
            for name, opening in () if row[0].isdecimal() else _FOREIGN.items():
                if re.match(opening, text):
                    raise Unreadable(f"this is {name}, which coverspec does not read")
            titles += 1
            if titles > MOST_TITLES or not is_title(text):
                is_weight = sizes[2:] == ["1"] and len(row) == 1
                is_update = row[2:] and row[0] in ("0", "1")
                return Format.SEQ if sizes and (is_weight or is_update) else None
    return Format.SEQ if sizes else None


def suggested(source: Source, formats: list[Format]) -> Format | None:
    """The one of these that has the most clues, if only one has."""
    name = re.sub(r"\.(gz|bz2|xz|zip)$", "", PurePath(source.name).name.lower())
    comments = islice(takewhile(is_comment, source.lines()), SAMPLE_LINES)
    texts = [name, *(text[:200].lower() for text in comments)]
    found = [named for clue, named in _CLUES.items() if any(re.search(clue, t) for t in texts)]
    scores = [sum(format in named for named in found) for format in formats]
    return formats[scores.index(max(scores))] if scores.count(max(scores)) == 1 else None
