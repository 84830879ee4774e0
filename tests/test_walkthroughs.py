"""Replays the `console` blocks of the docs, in a folder that holds one language's examples.

A page names that language in a comment, `<!-- examples: ivth -->`, before its blocks. In a block,
`$ stackdbg …` lines are run, and `(stackdbg) …` lines are typed to the last `repl`. Every other
line must be in the output, in order and apart from spacing; `…` stands for any text.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from stackdbg.languages.registry import installed
from support.cli import stackdbg

DOCS = Path(__file__).parent.parent / "docs"
PROMPT = "(stackdbg) "


def walkthroughs():
    for page in sorted(DOCS.rglob("*.md")):
        parts = re.split(r"<!-- examples: (\w+) -->", page.read_text(encoding="utf-8"))
        for language, text in zip(parts[1::2], parts[2::2], strict=True):
            script = "".join(re.findall(r"(?s)```console\n(.*?)```", text))
            yield pytest.param(language, script, id=f"{page.stem}-{language}")


@pytest.mark.parametrize(("language", "script"), list(walkthroughs()))
def test_the_walkthrough_is_true(language, script, tmp_path, monkeypatch):
    for example in installed()[language].examples():
        shutil.copy(example.path, tmp_path)
    monkeypatch.chdir(tmp_path)
    runs = re.split(r"(?m)^\$ stackdbg ", script)[1:]
    assert runs
    for run in runs:
        words, *lines = run.splitlines()
        typed = [line.removeprefix(PROMPT) for line in lines if line.startswith(PROMPT)]
        outcome = stackdbg(*shlex.split(words), stdin="\n".join(typed), merged=True)
        printed = (" ".join(line.split()) for line in outcome.stdout.splitlines())
        for line in lines:
            if line.strip() not in ("", "…") and not line.startswith(PROMPT):
                pattern = ".*".join(map(re.escape, " ".join(line.split()).split("…")))
                found = any(re.fullmatch(pattern, one) for one in printed)
                assert found, f"no {line!r} in its place in:\n{outcome.stdout}"
