"""However an editor saved an example, it runs the same and is written back the same."""

import codecs
import re
from pathlib import Path

import pytest

from stackdbg.languages.registry import installed
from stackdbg.languages.source import read_source
from support.cli import saved, stackdbg

EXAMPLES = [
    pytest.param(language, Path(example.path), id=Path(example.path).name)
    for language in installed().values()
    for example in language.examples()
]


def indented(text, blank):
    """Blanks elsewhere could lie inside a string, and change what is printed."""
    return re.sub(r"(?m)^ *(?=\S)", lambda spaces: blank * max(1, len(spaces[0])), text)


FORMS = {
    "utf-8 with a mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16-le": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "notepad": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "windows-1252": lambda text: text.encode("cp1252", "replace"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: indented(text, "\t").encode(),
    "no-break spaces": lambda text: indented(text, "\u00a0").encode(),
    "no final newline": lambda text: text.rstrip("\n").encode(),
}


def result(path):
    """The exit code, the output, and the line of each message."""
    outcome = stackdbg("run", path, "--max-steps", 20_000, "--seed", 1)
    return outcome.code, outcome.data, re.findall(r"(?m)^\S.*:(\d+):\d+: (\w+):", outcome.stderr)


@pytest.mark.parametrize(("language", "example"), EXAMPLES)
def test_every_form_gives_the_clean_result(language, example, tmp_path):
    clean = result(example)
    assert clean[0] not in (2, 65, 66)
    opener, closer = language.comment
    text = example.read_text(encoding="utf-8") + f"{opener} café – 5 € {closer}\n"
    for name, form in FORMS.items():
        path = saved(tmp_path, form(text), example.name)
        assert result(path) == clean, name
        source = read_source(str(path))
        assert "café – 5 €" in source.text, name
        assert source.encode() == path.read_bytes(), name
    assert result(saved(tmp_path, text, example.name.upper())) == clean
