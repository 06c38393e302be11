"""Files that a release wrote must open in every later one. Never regenerate these."""

from pathlib import Path

from support.cli import coverspec

STORED = Path(__file__).parent / "stored"


def test_a_version_1_stream_and_its_log_still_agree():
    stream, log = STORED / "stream-1.jsonl", STORED / "log-1.jsonl"
    ran = coverspec("check", stream, "--log", log, "--json", "-")
    assert (ran.code, ran.json["warnings"]) == (0, [])
    assert ran.json["updates"] == len(stream.read_text(encoding="utf-8").splitlines()) - 1
