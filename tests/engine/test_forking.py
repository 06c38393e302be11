"""The fresh copies of a subject that `coverspec.testing` confirms its witnesses on."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from coverspec import InputError
from coverspec.campaign import forking
from coverspec.proofs_check.run.subject import as_subject
from faults.tight_sets import TightSets

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")

HANGS = """
import os, time
from coverspec import Greedy
from coverspec.campaign.forking import as_it_is_now
from coverspec.proofs_check.run.subject import as_subject

def hang(subject):
    print("begun", flush=True)
    time.sleep(60)

with as_it_is_now(as_subject(Greedy)) as afresh:
    afresh(hang)
"""


def process(subject):
    return os.getpid()


def crash(subject):
    os._exit(9)


def test_each_job_has_a_process_of_its_own_and_a_crash_spoils_no_other():
    with forking.as_it_is_now(as_subject(TightSets)) as afresh:
        first = afresh(process)
        with pytest.raises(InputError):
            afresh(crash)
        assert len({first, afresh(process), os.getpid()}) == 3


def test_a_subject_that_needs_a_thread_is_run_in_this_process(monkeypatch):
    monkeypatch.setattr(forking, "_FIRST_REPLY_SECONDS", 0.1)
    with ThreadPoolExecutor(1) as pool:
        subject = as_subject(lambda instance: pool.submit(TightSets, instance).result())
        pool.submit(int).result()
        with forking.as_it_is_now(subject) as afresh:
            assert afresh(process) == os.getpid()


def test_a_job_does_not_outlive_a_killed_test():
    with subprocess.Popen([sys.executable, "-c", HANGS], stdout=subprocess.PIPE) as test:
        assert test.stdout.readline() == b"begun\n"
        test.send_signal(signal.SIGKILL)
        test.communicate(timeout=20)  # The pipe closes only once every fork has gone.
