"""Replays the `console` blocks of the docs, in a folder that holds one language's examples.

A page names that language in a comment, `<!-- examples: ivth -->`, before its blocks; or it names
the teachers' `assignment` in its place. Their form is described in support/walkthroughs.py.
"""

import re
import shutil
from pathlib import Path

import pytest

from stackdbg.languages.registry import installed
from support.cli import stackdbg
from support.suites import ASSIGNMENT
from support.walkthroughs import DOCS, replay


def walkthroughs():
    for page in [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]:
        parts = re.split(r"<!-- examples: (\w+) -->", page.read_text(encoding="utf-8"))
        for language, text in zip(parts[1::2], parts[2::2], strict=True):
            yield pytest.param(language, text, id=f"{page.stem}-{language}")


@pytest.mark.parametrize(("language", "text"), list(walkthroughs()))
def test_the_walkthrough_is_true(language, text, tmp_path, monkeypatch):
    is_assignment = language == ASSIGNMENT.name
    folder = ASSIGNMENT if is_assignment else Path(installed()[language].examples()[0].path).parent
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    replay(text, lambda words, typed: stackdbg(*words, stdin=typed, merged=True).stdout)
