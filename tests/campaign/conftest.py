import subprocess
import sys

import pytest

from support.reports import write_stream
from support.tasks import STALLING_SUBJECT


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def stalling_compare(tmp_path):
    """Starts `compare` on a file that its subject finishes, and then one on which it stalls."""
    write_stream(tmp_path / "quick.hgr", 5)
    write_stream(tmp_path / "slow.hgr", 20)
    (tmp_path / "stalling.py").write_text(STALLING_SUBJECT)
    (tmp_path / "stall").touch()
    started = []

    def start(*flags):
        words = ["compare", "quick.hgr", "slow.hgr", "--impl=stalling:build", "--reply-time=120"]
        started.append(
            subprocess.Popen(
                [sys.executable, "-m", "coverspec", *words, *flags],
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                start_new_session=True,
            )
        )
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()
