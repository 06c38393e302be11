import json
from collections import Counter
from fractions import Fraction
from functools import partial
from pathlib import Path

import pytest

from coverspec.spec.errors import InputError
from coverspec.spec.model import EdgeUpdate, Update
from coverspec.spec.subject import Schedule
from coverspec.subjects.choice import SubjectChoice
from coverspec.workers import CampaignOptions, Task, fingerprint, run_tasks, store
from coverspec.workers.codec import decode, encode
from support.reports import outcome
from support.tasks import interrupt, noted

KEPT = CampaignOptions(resume="kept")


@pytest.fixture(autouse=True)
def our_code_is_one_file(monkeypatch, tmp_path):
    (tmp_path / ".ours").mkdir()
    (tmp_path / ".ours/code.py").write_text("1")
    monkeypatch.setattr(fingerprint, "_our_code", lambda: [tmp_path / ".ours/code.py"])


def resume(*values, keep=None, **determinants):
    """Runs a task for each value, and returns the campaign with the values that really ran."""
    Path("ran").write_text("")
    tasks = [Task("a task", partial(noted, "ran", value), **determinants) for value in values]
    campaign = run_tasks(tasks, KEPT, stored_as=int, keep=keep)
    assert list(campaign.results.values()) == list(values)
    return campaign, [*map(int, Path("ran").read_text().split())]


def test_only_new_and_unkept_tasks_run():
    resume(0, 1, 2, keep=lambda value: value != 2)
    campaign, ran = resume(3, 2, 1, 0)
    assert ran == [3, 2] and campaign.reused == {2, 3}


@pytest.mark.parametrize(
    ("changed", "subject"),
    [
        ("input", None),
        (".ours/code.py", None),
        ("mine.py", SubjectChoice("mine:Cover")),
        ("program", SubjectChoice(command="./program --fast")),
        ("program", SubjectChoice(command="sh -c './program --fast'")),
        ("program", SubjectChoice(command="run --config=program")),
        ("program", SubjectChoice(batch="./program {input}")),
    ],
)
def test_a_change_to_a_named_file_runs_the_task_again(changed, subject, monkeypatch):
    monkeypatch.setattr(store, "sample", lambda *_: store.Transcript(1, "the same replies"))
    for name in ("input", "mine.py", "program"):
        Path(name).write_text("1")
    again = partial(resume, 7, files=("input",), subject=subject)
    again()
    Path(changed).write_text("1")
    assert again()[1] == []
    Path(changed).write_text("2")
    assert again()[1] == [7]


def test_nothing_is_reused_for_a_subject_that_gives_no_reply_to_compare():
    for _ in range(2):
        campaign, ran = resume(7, subject=SubjectChoice(command="true"))
        assert ran == [7] and "answered no sample" in campaign.notes[0]


def test_an_identity_stands_for_the_arguments():
    def results(run, identity):
        return run_tasks([Task("a task", run, identity=identity)], KEPT, stored_as=int).results

    assert results(lambda: 1, "one") == results(lambda: 2, "one") != results(lambda: 2, "two")


def test_a_result_is_not_kept_if_its_input_changed_while_it_ran():
    edits = Task("a task", partial(noted, "input", 7), files=("input",))
    for _ in range(2):
        Path("input").write_text("")
        assert not run_tasks([edits], KEPT, stored_as=int).reused


@pytest.mark.parametrize(
    "spoil",
    [lambda text: text[:-20], lambda text: text.replace('"result": 2', '"result": 5')],
    ids=["torn", "altered"],
)
def test_a_damaged_line_costs_only_its_own_result(spoil):
    resume(1, 2)
    Path("kept").write_text(spoil(Path("kept").read_text()))
    campaign, ran = resume(1, 2)
    assert ran == [2] and "1 damaged line" in campaign.notes[-1]
    assert resume(1, 2)[1] == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"my thesis\xff", "not a campaign's store"),
        (b'{"format": {"name": "coverspec-campaign", "version": 2}}', "its version is 2"),
    ],
)
def test_another_file_or_a_newer_store_is_refused_and_left_alone(content, cause):
    Path("kept").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        resume(1)
    assert Path("kept").read_bytes() == content


def test_a_full_disk_costs_no_result(monkeypatch, capsys):
    def full(*_):
        raise OSError("no space left")

    monkeypatch.setattr(store, "_append", full)
    assert resume(1)[0].notes == ("Finished results could not be kept: no space left.",)
    assert capsys.readouterr().err.startswith("warning: Finished results could not be kept")


def test_without_the_flag_a_store_is_left_only_by_a_campaign_cut_short():
    run_tasks([Task("a", int)], CampaignOptions(), stored_as=int)
    assert not list(Path().glob("*.jsonl"))
    run_tasks([Task("a", int), Task("b", interrupt)], CampaignOptions(), stored_as=int)
    (rescued,) = Path().glob("*.jsonl")
    options = CampaignOptions(resume=str(rescued))
    assert run_tasks([Task("a", int)], options, stored_as=int).reused == {0}


def test_a_record_comes_back_from_json_exactly():
    updates = [Update(1, (2,)), Update(1), EdgeUpdate(1, 2)]
    result = outcome(max_recourse=2).result
    record = result, updates, Counter("aab"), Fraction(3, 7) ** 9000, 7**9000, {Schedule.FLOOR}
    back = decode(json.loads(json.dumps(encode(record))))
    assert back == record and back[0].violations
    assert list(map(type, back[1])) == [Update, Update, EdgeUpdate]


@pytest.mark.parametrize(
    "data",
    [
        [],
        [0, 1],
        ["Fraction", "0x1", "0x0"],
        ["coverspec.spec.model:Update"],
        ["coverspec.absent:Record"],
        ["os:mkdir", "made"],
        ["coverspec.reports.files:write_file", "made", "text"],
        ["coverspec.workers.worker:Worker"],
    ],
)
def test_only_our_own_records_are_decoded(data):
    with pytest.raises(ValueError):
        decode(data)
    assert not Path("made").exists()
