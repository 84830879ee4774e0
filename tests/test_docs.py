import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def read(page):
    return page.read_text(encoding="utf-8")


def test_the_command_tables_are_current():
    tables = runpy.run_path(str(ROOT / "docs/tables.py"))
    assert tables["updated_page"]() == read(tables["PAGE"]), "run `make docs`"


def test_the_python_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"(?s)```python\n(.*?)```", read(ROOT / "docs/python-api.md"))[1])
    assert re.fullmatch(r"\d+ \d+\n", capsys.readouterr().out)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)", re.sub(r"`[^`]*`", "", read(page)))
    assert [target for target in targets if not (page.parent / target).exists()] == []
