"""However an editor saved an example, it runs the same and is written back the same."""

import codecs
import re
from pathlib import Path

import pytest

from stackdbg.debugger import Session
from stackdbg.languages.contract.source import read_source
from stackdbg.languages.registry import installed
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


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("m [ 3 0 do 7 . loop ]", "a.backb"),
        (".orig x3000\nld r0, c\nout\nhalt\nc .fill x41\n.end", "a.hex"),
        (".orig x3000\nld r0, c\nout\nhalt\nc .fill x41\n.end", "a.bin"),
    ],
)
def test_built_text_files_open_in_every_form(text, name, tmp_path):
    program = saved(tmp_path, text, "source.back" if name == "a.backb" else "source.asm")
    assert stackdbg("build", program, "-o", tmp_path / name).code == 0
    built, clean = (tmp_path / name).read_text(), result(program)
    for form_name, form in FORMS.items():
        assert result(saved(tmp_path, form(built), name)) == clean, form_name
    assert result(saved(tmp_path, built, f"B{name.upper()}")) == clean


def test_a_symbol_table_opens_in_every_form(tmp_path):
    program = saved(tmp_path, ".orig x3000\nhalt\nletter .fill x41\n.end", "source.asm")
    assert stackdbg("build", program, "-o", tmp_path / "a.obj").code == 0
    table = (tmp_path / "a.sym").read_text()
    for name, form in FORMS.items():
        saved(tmp_path, form(table), "a.sym")
        assert Session.open(tmp_path / "a.obj").evaluate("letter") == 0x3001, name


@pytest.mark.parametrize(
    ("character", "name"), [("\u2013", "en dash"), ("\u2212", "minus"), ("\u2019", "quote")]
)
@pytest.mark.parametrize(
    ("ending", "text"),
    [
        ("ivth", "{}5"),
        ("back", "m [ {}5 ]"),
        ("backb", "{}5"),
        ("cachi", "{}5"),
        ("caique", "[A] {}dup"),
        ("tachyon", "{}x 1 #"),
        ("asm", ".orig x3000\nadd r0, r0, #{}5\n.end"),
        ("hex", "3000\n{}5"),
        ("bin", "0011000000000000\n{}1"),
    ],
)
def test_typographic_characters_are_named(ending, text, character, name, tmp_path):
    outcome = stackdbg("check", saved(tmp_path, text.format(character), f"a.{ending}"))
    assert f"(U+{ord(character):04X})" in outcome.stderr
    assert name in outcome.stderr
