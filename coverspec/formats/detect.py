"""Recognises a format from the first lines of a file."""

from coverspec.formats import hgr, seq
from coverspec.formats.options import Format
from coverspec.formats.reading import Reading
from coverspec.formats.words import hashed_counts
from coverspec.spec.errors import InputError


def detect(reading: Reading) -> Format:
    for text in reading.source.lines():
        if text.lstrip().startswith("{"):
            return Format.JSONL
        if len(hashed_counts(text)) == hgr.HEADER_SIZE:
            return Format.HGR
        if len(hashed_counts(text)) == seq.HEADER_SIZE:
            return Format.SEQ
    raise InputError("the format is not recognised; name it with --format")
