"""Checks the `console` and `diff` blocks of a page against the product.

In a `console` block, `$ stackdbg …` lines are run, and `(stackdbg) …` lines are typed to the last
`repl`, as are a listener's `ivth> …` and `... …` lines. Every other line must be in the output, in
order and apart from spacing; `…` stands for any text.

A `diff` block is one hunk, which is applied to the file named after its `---`.
"""

import os
import re
import shlex
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"
PROMPT = re.compile(r"\(stackdbg\) |\w+(?: \(\w+\))?> | *\.\.\. ")


def replay(text, run):
    """`run(words, typed)` gives all that the command prints. Files are in the working folder."""
    parts = re.split(r"(?s)```diff\n(.*?)```", text)
    assert "```console" in text
    for number, part in enumerate(parts):
        if number % 2:
            _apply(part)
            continue
        script = "".join(re.findall(r"(?s)```console\n(.*?)```", part))
        commands = re.split(r"(?m)^\$ stackdbg ", script)[1:]
        assert commands or not script
        for command in commands:
            _check(command, run)


def _apply(diff):
    header, *lines = diff.splitlines(keepends=True)
    path = Path(header.removeprefix("---").strip())
    old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), encoding="utf-8")


def _check(command, run):
    words, *lines = command.splitlines()
    typed = [line[prompt.end() :] for line in lines if (prompt := PROMPT.match(line))]
    output = run(shlex.split(words), "\n".join(typed))
    if os.name == "nt":  # The pages spell paths with forward slashes.
        output = re.sub(r"\\(?=[\w-]+(\\|\.\w))", "/", output)
    printed = (" ".join(line.split()) for line in output.splitlines())
    for line in lines:
        if line.strip() not in ("", "…") and not PROMPT.match(line):
            pattern = ".*".join(map(re.escape, " ".join(line.split()).split("…")))
            found = any(re.fullmatch(pattern, one) for one in printed)
            assert found, f"no {line!r} in its place in:\n{output}"
