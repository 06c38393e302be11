"""The pages, as headless Chromium shows them."""

from fractions import Fraction

from coverspec.proofs_check.run.result import RunResult
from coverspec.reports.comparison import Comparison, RunRow
from coverspec.reports.html import comparison_html, run_html
from coverspec.reports.outcome import Outcome, Section
from support.reports import (
    AWKWARD,
    AWKWARD_SHOWN,
    awkward_outcome,
    fill_and_empty,
    outcome,
)


def test_a_run_shows_its_verdict_charts_and_rules(show):
    sound = outcome()
    page = show(run_html(sound))
    assert page.inner_text("h1") == "holds no rule was broken in 400 updates"
    assert page.locator("figure h2").all_inner_texts() == [
        *("Cost and lower bound", "Recourse", "Cost and guarantee"),
        *("Levels", "Intervals", "Anchors"),
    ]
    assert all(svg.bounding_box()["height"] > 200 for svg in page.locator("figure svg").all())
    assert "bound, 61" in page.locator("figure").nth(1).text_content()
    assert page.locator("#rules tbody tr:not(.group)").count() == len(sound.result.rules)
    page.set_viewport_size({"width": 380, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_a_violation_shows_its_story_and_names_stay_text(show):
    page = show(run_html(awkward_outcome()))
    assert page.inner_text("h1") == f"violated cover fails at step 4, for element {AWKWARD_SHOWN}"
    assert f"for element {AWKWARD_SHOWN}" in page.inner_text("#violations")
    assert page.inner_text(".story") == page.inner_text(".copy") == AWKWARD_SHOWN
    assert f"set {AWKWARD_SHOWN}   level 1   " in page.inner_text("#violations pre")
    assert AWKWARD_SHOWN in page.title()


def test_a_result_with_no_timeline_has_a_page(show):
    stopped = Outcome("fuzz", "greedy", "seed 1", RunResult(updates=9, unfinished="interrupted"))
    page = show(run_html(stopped))
    assert page.inner_text("h1").startswith("undecided interrupted")
    assert not page.locator("figure").count() and "holds" not in page.inner_text("body")


def test_a_comparison_shows_its_plot_and_names_stay_text(show):
    result = outcome(workload=fill_and_empty(5)).result
    subjects = ("$\\frac$ <img src=x>", "_hidden", AWKWARD)
    rows = [RunRow("_a $x$.hgr", subject, Fraction(1, 5), result) for subject in subjects]
    rows.append(RunRow(AWKWARD, "greedy", Fraction(1, 5), error=AWKWARD))
    page = show(comparison_html(Comparison(tuple(rows))))
    labels = page.locator("figure svg text").all_text_contents()
    assert {"$\\frac$ <img src=x>, ε = 0.2", "_a $x$.hgr", "worst recourse"} <= set(labels)
    assert page.locator("#runs .badge").all_inner_texts() == ["holds"] * 3 + ["error"]
    assert AWKWARD_SHOWN in page.inner_text(".alert")


def test_a_section_shows_its_lines_table_and_plot(show):
    def plot(axes):
        axes.plot([1, 2], [3, 4], label="measured")
        return "It grows."

    section = Section("Growth", (AWKWARD, "  one", "  two"), [("n", "ratio"), ("8", AWKWARD)], plot)
    page = show(run_html(Outcome("stress", "a", "b", RunResult(updates=9), sections=(section,))))
    assert page.inner_text(".beside pre").splitlines() == ["  one", "  two"]
    assert page.locator(".beside td").all_text_contents()[0] == "8"
    assert page.inner_text(".beside p") == AWKWARD_SHOWN
    assert "measured" in page.text_content(".beside svg")
