"""What the comments at the top of a KONECT file say about its edges."""

import re

from coverspec.formats.options import Sides, Signs
from coverspec.formats.text.marks import KONECT_SIGNED, KONECT_WEIGHTS, konect_kind
from coverspec.formats.text.reading import Reading
from coverspec.formats.text.words import shown

_SIZES = re.compile(r"\s*%[\s,;]*(\d{1,15})[\s,;]+\d+[\s,;]+\d+[\s,;]*")


class Konect:
    """KONECT's header: `% sym|asym|bip weights`, then perhaps `% edges vertices vertices`."""

    def __init__(self, reading: Reading, comments: list[str]) -> None:
        shape, *rest = next(filter(None, map(konect_kind, comments)), ["sym"])
        self.sides = Sides.APART if shape.startswith("bip") else None
        self.directed = shape == "asym"
        self.signs: Signs | None = None
        if "dynamic" in rest:
            self.signs = Signs.DELETIONS
        elif any(word in KONECT_SIGNED for word in rest):
            self.signs = Signs.WEIGHTS
        self.edges = next((int(s[1]) for s in map(_SIZES.fullmatch, comments) if s), None)
        if unknown := [word for word in rest if word not in KONECT_WEIGHTS]:
            reading.warnings.append(f"The header's word {shown(unknown[0])} is unknown.")


def hints_at_sides(comment: str) -> bool:
    """Whether a comment that is not KONECT's own suggests two sides, each with its own ids."""
    found = re.findall(r"\w+", comment.lower())
    if _SIZES.fullmatch(comment):
        return len(set(found)) == 3
    if len(found) == 2 and found[1] in KONECT_WEIGHTS:
        return found[0] not in ("directed", "undirected")
    return "bipartite" in found or "bip" in found
