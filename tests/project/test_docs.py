"""The docs say what the product does."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest

import coverspec
from support.data import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
VERDICT_EXITS = {"HOLDS": 0, "VIOLATED": 1, "UNDECIDED": 3}


def commands(block):
    """Each `$` line of a console block, with the output shown under it."""
    for part in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        line, _, shown = part.partition("\n")
        yield line, shown


def python(arguments, folder):
    command = [sys.executable, "-B", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_commands_and_snippets_run(page, tmp_path):
    """A block marked `file=NAME` writes or patches that file, for the blocks after it."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    for position, (language, name, body) in enumerate(blocks):
        if name and language == "diff":
            old, new = (line[1:] for line in body.splitlines())
            saved = (tmp_path / name).read_text(encoding="utf-8")
            assert old in saved
            (tmp_path / name).write_text(saved.replace(old, new), encoding="utf-8")
        elif name:
            (tmp_path / name).write_text(body, encoding="utf-8")
        elif language == "python":
            (tmp_path / "snippet.py").write_text(body, encoding="utf-8")
            ran = python(["snippet.py"], tmp_path)
            assert ran.returncode == 0, ran.stderr
            if ran.stdout and blocks[position + 1 :][:1] and blocks[position + 1][0] == "text":
                assert ran.stdout == blocks[position + 1][2]
        elif language == "console":
            for line, shown in commands(body):
                check_command(line, shown, tmp_path)


def check_command(line, shown, folder):
    program, *arguments = shlex.split(line, comments=True)
    if program == "c++":
        if not shutil.which(program):
            pytest.skip("there is no C++ compiler")
        subprocess.run([program, *arguments], cwd=folder, check=True)
        return
    assert program in ("coverspec", "pytest"), f"fence this as sh: {line}"
    ran = python(["-m", program, *arguments], folder)
    if program == "pytest":
        assert ran.returncode == ("failed" in shown), ran.stdout
        return
    promised = re.search(r"^(HOLDS|VIOLATED|UNDECIDED)\b", shown, re.MULTILINE | re.IGNORECASE)
    expected = VERDICT_EXITS[promised[1].upper()] if promised else 0
    assert ran.returncode == expected, f"{line}\n{ran.stdout}{ran.stderr}"
    printed = " ".join((ran.stdout + ran.stderr).split())
    for quoted in shown.splitlines():
        assert quoted.strip() in ("...", "…") or " ".join(quoted.split()) in printed, printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")):
        path, _, anchor = target.partition("#")
        linked = page.parent / path if path else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w\- ]", "", h.lower()).replace(" ", "-") for h in headings]
            assert anchor in slugs, target


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []


# The errata need the whole audit, so they are compared where that is run.
GENERATORS = [
    path for path in sorted((ROOT / "docs/generate").glob("*.py")) if path.stem != "errata"
]


@pytest.mark.parametrize("script", GENERATORS, ids=lambda script: script.stem)
def test_a_generated_page_is_current(script):
    """`make docs` writes them again."""
    ran = python([script], ROOT)
    assert ran.returncode == 0, ran.stderr
    assert (ROOT / "docs" / "reference" / f"{script.stem}.md").read_text(
        encoding="utf-8"
    ) == ran.stdout


def test_every_public_name_is_documented():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert [name for name in coverspec.__all__ if not re.search(rf"\b{name}\b", text)] == []
