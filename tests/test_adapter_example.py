"""The package in docs/adapter-example, installed by pip and found through its entry point."""

import json
import os
import re
import shutil
import subprocess
import sys
from operator import itemgetter

from stackdbg import languages
from support.cli import saved, spawn
from support.walkthroughs import DOCS, replay

MOVES = ["step 2", "next", "continue", "origin", "profile", "break 4", "reverse-continue", "back"]
MOVES += ["delete", "watch stack[0]", "reverse-continue", "continue", "continue", "set top = 3"]
IDE_SCRIPT = """
import asyncio
from support.ide import using

async def main():
    async with using("average.rpn") as user:
        await user.press("c")
        await user.sees("100 swap / .", "division by zero")
        await user.press("S", "S")
        await user.sees("100 takes [] and leaves [100]", "⇒")
        await user.press("h")
        await user.sees("1 hit")
        await user.command("history depth")
        await user.sees("0 → 1", "changes")
        await user.press("K")
        await user.sees("no calls")

asyncio.run(main())
"""


def test_the_example_installs_and_gets_the_whole_debugger(tmp_path, monkeypatch):
    # A copy, because building leaves files beside the source.
    package = shutil.copytree(DOCS / "adapter-example", tmp_path / "package")
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", *offline]
    subprocess.run([*pip, "--target", tmp_path / "site", package], check=True)
    shutil.copy(package / "average.rpn", tmp_path)
    monkeypatch.chdir(tmp_path)
    places = [tmp_path / "site", DOCS.parent / "tests"]
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(map(str, places)))
    monkeypatch.setenv("PYTHONUTF8", "1")

    def run(words, typed="", code=0):
        with spawn(*words) as child:
            printed = b"".join(child.communicate(typed.encode())).decode()
        assert child.returncode == code, printed
        return printed

    assert run(["run", saved(tmp_path, "2 3 + dup * .", "square.rpn")]) == "25\n"
    assert "typo.rpn:1:3: error" in run(["run", saved(tmp_path, "2 dip", "typo.rpn")], code=65)
    replay((DOCS / "adapters.md").read_text(encoding="utf-8"), run)
    subprocess.run([sys.executable, "-c", IDE_SCRIPT], check=True)

    def answers(language):
        printed = run(["repl", "--json", "--lang", language, "average.rpn"], "\n".join(MOVES))
        fields = itemgetter("ok", "step", "reason", "stack", "output", "line")
        return [fields(json.loads(line)) for line in printed.splitlines()]

    assert answers("rpn-core") == answers("rpn")
    assert all(ok for ok, *_ in answers("rpn"))


def test_the_examples_import_only_what_is_promised():
    for path in (DOCS / "adapter-example").glob("*.py"):
        text = path.read_text(encoding="utf-8")
        assert re.findall(r"from stackdbg\b.*", text) == ["from stackdbg import languages as api"]
        assert set(re.findall(r"\bapi\.(\w+)", text)) <= set(languages.__all__)
