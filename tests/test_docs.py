import re
import runpy
import shutil
from pathlib import Path

import pytest

from support.cli import saved, stackdbg

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def read(page):
    return page.read_text(encoding="utf-8")


def test_the_command_tables_are_current():
    tables = runpy.run_path(str(ROOT / "docs/tables.py"))
    assert tables["updated_page"]() == read(tables["PAGE"]), "run `make docs`"


def test_the_python_examples_run(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "languages/ivth/examples", tmp_path / "languages/ivth/examples")
    monkeypatch.chdir(tmp_path)
    exec("".join(re.findall(r"(?s)```python\n(.*?)```", read(ROOT / "docs/python-api.md"))), {})
    assert re.fullmatch(r"\d+ \d+\n", capsys.readouterr().out)
    assert stackdbg("replay", "--verify", "countdown.sdbg").code == 0


@pytest.mark.parametrize(
    ("page", "ending", "output"),
    [
        ("back", ".back", "49"),
        ("cachi", ".cachi", "22 24 26\n"),
        ("caique", ".caique", "[A A A A]\n"),
        ("ivth", ".ivth", "42\n"),
        ("lc3", ".asm", "Hello\n"),
        ("lc3-assembly", ".asm", "Hello\n"),
        ("tachyon", ".tachyon", "42\n"),
    ],
)
def test_the_sample_program_runs(page, ending, output, tmp_path):
    sample = re.search(r"(?s)```\n(.*?)```", read(ROOT / f"docs/languages/{page}.md"))[1]
    outcome = stackdbg("run", saved(tmp_path, sample, f"sample{ending}"))
    assert (outcome.code, outcome.stdout, outcome.stderr) == (0, output, "")


def test_the_readme_leads_to_every_page():
    readme, *pages = PAGES
    names = [page.relative_to(ROOT).as_posix() for page in pages]
    assert [name for name in names if f"({name})" not in read(readme)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)", re.sub(r"`[^`]*`", "", read(page)))
    assert [target for target in targets if not (page.parent / target).exists()] == []
