from pathlib import Path

import pytest

from support.language_client import LanguageClient, place
from support.sessions import BUILT_IN

SQUARES = ": square ( n -- n ) dup * ;\nmain [ 3 square\n  square . ]\n"
ROUTINE = """\
.ORIG x3000
        AND R1, R1, #0
        jsr twice
        HALT
        ADD R0, R0, #1
        ADD R0, R0, #2
TWICE   ADD R0, R1, R1
        RET
COUNT   .FILL 3
.END
"""
EVERYTHING = {"start": {"line": 0, "character": 0}, "end": {"line": 999, "character": 0}}


@pytest.fixture(scope="module")
def editor():
    client = LanguageClient()
    yield client
    assert client.quit() == (0, "")


def test_problems_follow_the_text_and_go_when_it_closes(editor):
    (error,) = editor.open("a.back", "main [ 1 dupp ]")
    assert (place(error), error["severity"]) == ((0, 9, 13), 1)
    assert error["message"] == "unknown word `dupp`\nhelp: did you mean `dup`?"
    (warning,) = editor.change("main [ 1 + . ]")
    assert (place(warning), warning["severity"]) == ((0, 9, 10), 2)
    assert editor.change("main [ 1 + . ] ( stackdbg: ignore )") == []
    assert editor.change("main [")
    assert editor.close() == []


def test_unreachable_code_is_dimmed_and_is_no_warning(editor):
    (dimmed,) = editor.open("a.asm", ROUTINE)
    assert (dimmed["severity"], dimmed["tags"]) == (4, [1])
    assert [dimmed["range"][side]["line"] for side in ("start", "end")] == [4, 5]


@pytest.mark.parametrize("tail", ["", "broken [ frob"], ids=["sound", "with errors"])
def test_a_word_is_explained_found_and_listed(editor, tail):
    editor.open("a.back", SQUARES)
    editor.change(SQUARES + tail)
    hover = editor.ask("hover", 2, 4)
    assert "square ( a -- b )" in hover["contents"]["value"]
    assert place(hover) == (2, 2, 8)
    assert "Copies the top value." in editor.ask("hover", 0, 21)["contents"]["value"]
    assert editor.ask("hover", 0, 11) is None
    assert place(editor.ask("definition", 1, 15)) == (0, 2, 8)
    assert editor.ask("definition", 0, 21) is None
    uses = editor.ask("references", 0, 3, context={"includeDeclaration": False})
    assert [*map(place, uses)] == [(1, 9, 15), (2, 2, 8)]
    square, main, *_ = editor.ask("documentSymbol")
    assert (square["name"], square["detail"]) == ("square", "( a -- b )")
    assert (main["name"], main["range"]["end"]["line"]) == ("main", 2)


def test_completion_replaces_what_has_been_typed(editor):
    editor.open("a.back", SQUARES + "other [ sq ( sq )")
    (item,) = editor.ask("completion", 3, 10)["items"]
    assert (item["label"], place(item["textEdit"])) == ("square", (3, 8, 10))
    assert {"dup", "square"} <= {one["label"] for one in editor.ask("completion", 3, 8)["items"]}
    assert editor.ask("completion", 3, 15)["items"] == []


def test_words_are_known_in_a_file_that_has_never_loaded(editor):
    assert editor.open("a.tachyon", "'twice [ dup + ] #\n[ 2 twice")
    assert place(editor.ask("definition", 1, 5)) == (0, 0, 6)


def test_labels_ignore_case_and_subroutines_show_their_registers(editor):
    editor.open("a.asm", ROUTINE)
    uses = editor.ask("references", 2, 13, context={"includeDeclaration": True})
    assert [*map(place, uses)] == [(2, 12, 17), (6, 0, 5)]
    (hint,) = editor.ask("inlayHint", range=EVERYTHING)
    assert (hint["position"], hint["label"]) == (
        {"line": 6, "character": 22},
        "reads R1; changes R0",
    )
    assert [(one["name"], one["kind"]) for one in editor.ask("documentSymbol")] == [
        ("TWICE", 12),
        ("COUNT", 14),
    ]


def test_a_word_of_one_thread_is_not_that_of_another(editor):
    editor.open("a.back", "a [ : f 1 ; f ]\nb [ : f 2 ; f f ]")
    uses = editor.ask("references", 1, 12, context={"includeDeclaration": True})
    assert [*map(place, uses)] == [(1, 6, 7), (1, 12, 13), (1, 14, 15)]


def test_places_count_utf16_units_and_only_real_line_ends(editor):
    (error,) = editor.open("a.back", "( \f\u2028 )\r\nmain [ ( 😀 ) dup frob ]")
    assert place(error) == (1, 18, 22)
    assert place(editor.ask("hover", 1, 14)) == (1, 14, 17)
    assert editor.ask("hover", 50, 50) is None


def test_semantic_tokens_are_relative_and_use_the_legend(editor):
    editor.open("untitled:Untitled-1", "(* 😀 *)\n: f 2 dup ;", language="ivth")
    legend = editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
    data = editor.ask("semanticTokens/full")["data"]
    tokens = [(*data[at : at + 3], legend[data[at + 3]]) for at in range(0, len(data), 5)]
    assert tokens[1:6] == [
        (0, 3, 2, "comment"),
        (0, 3, 2, "comment"),
        (1, 0, 1, "keyword"),
        (0, 2, 1, "function"),
        (0, 2, 1, "number"),
    ]


@pytest.mark.parametrize("language", BUILT_IN.values(), ids=BUILT_IN)
def test_each_language_has_colours_symbols_and_no_problems_in_its_example(editor, language):
    path = Path(language.examples()[1].path)
    assert editor.open(path.name, path.read_text(encoding="utf-8")) == []
    assert editor.ask("semanticTokens/full")["data"]
    assert editor.ask("documentSymbol")


def test_junk_costs_nothing(editor):
    (error,) = editor.open("a.asm", "\0\1\0\0\0" * 41)
    assert "binary data" in error["message"]
    editor.send(b"{not json")
    editor.open("notes.txt", "dup", checked=False)
    assert editor.ask("hover", 0, 0) is None


def test_options_choose_the_edition():
    editor = LanguageClient(initializationOptions={"options": {"lc3-edition": 2, "quantum": "x"}})
    (lost,) = editor.open("a.asm", ".ORIG x3000\nJSR F\nHALT\nF GETC\nRET\n.END")
    assert "R7" in lost["message"]
    assert editor.open("a.back", "main [ ]") == []
    assert "quantum must be a whole number" in str(editor.notifications)
    assert editor.quit() == (0, "")
