"""A command loads only what it runs, since loading is much of a short run's time."""

import subprocess
import sys

from support.reports import write_stream


def loaded_by(*words):
    arguments = [sys.executable, "-X", "importtime", "-m", "coverspec", *words]
    ran = subprocess.run(arguments, capture_output=True, text=True, timeout=120, check=True)
    return {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}


def among(modules, *packages):
    return sorted(m for m in modules if any(f"{m}.".startswith(f"{p}.") for p in packages))


def test_help_loads_no_algorithm_and_no_check():
    modules = loaded_by("--help")
    assert "coverspec.cli.app" in modules
    layers = "impl", "proofs_check", "formats", "reports", "subjects"
    assert among(modules, *(f"coverspec.{layer}" for layer in layers)) == []


def test_a_pass_loads_no_solver_runner_or_report_that_was_not_asked_for(tmp_path):
    modules = loaded_by("check", write_stream(tmp_path / "s.hgr", 5))
    assert "coverspec.reports.run_terminal" in modules
    assert (
        among(modules, "z3", "highspy", "hypothesis", "matplotlib", "jinja2", "rich", "xml") == []
    )
    ours = "workers.runner", "proofs_check.audit", "reports.html", "reports.comparison"
    assert among(modules, *(f"coverspec.{name}" for name in (*ours, "subjects.batch"))) == []


def test_neither_the_package_nor_check_loads_pulp_or_crosshair(tmp_path):
    script = "import sys; from coverspec import *; print(*sys.modules)"
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    for modules in (ran.stdout.split(), loaded_by("check", write_stream(tmp_path / "s.hgr", 5))):
        assert among(modules, "coverspec.spec")
        assert among(modules, "pulp", "crosshair") == []
