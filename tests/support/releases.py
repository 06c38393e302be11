"""The results that earlier releases wrote, and whether today's still have their keys."""

import gzip
import json

from support.data import ROOT

STORED = ROOT / "tests" / "project" / "stored"


def releases_of(pattern):
    for path in sorted(STORED.glob(f"{pattern}.json*")):
        data = path.read_bytes()
        yield json.loads(gzip.decompress(data) if path.suffix == ".gz" else data)


def shape(value, data=(), path=""):
    """Each key's path, with the kind of its value unless that is null.

    The keys directly under a path in `data` may have any names, but not those beneath them.
    """
    if isinstance(value, list):
        yield from (found for item in value for found in shape(item, data, f"{path}[]"))
    elif isinstance(value, dict):
        for key, item in value.items():
            inner = f"{path}.{'*' if path in data else key}"
            yield inner
            yield from shape(item, data, inner)
    elif value is not None:
        yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"


def lost_keys(old, new):
    """What a seed generates may change, and with it the regimes and the evidence counted."""
    data = (".turns", ".evidence") if "seed" in old else ()
    return sorted(set(shape(old, data)) - set(shape(new, data)))


def assert_nothing_lost(pattern, new):
    released = list(releases_of(pattern))
    assert released
    for old in released:
        lost = lost_keys(old, new)
        assert (new["format"], lost) == (old["format"], []), lost
        before, now = ({claim["id"] for claim in each.get("claims", ())} for each in (old, new))
        assert before <= now, before - now
