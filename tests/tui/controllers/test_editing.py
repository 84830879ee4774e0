import pytest

from stackdbg.languages import Source
from stackdbg.languages.registry import language_named
from stackdbg.languages.static.vocabulary import Vocabulary
from stackdbg.tui.editor.comments import toggled
from support.ide import using


def written(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    return tmp_path / name


@pytest.mark.parametrize(
    ("name", "plain", "commented"),
    [
        ("lc3", "  ADD R0, R0, #1 ; up\n\n    HALT", "  ; ADD R0, R0, #1 ; up\n\n  ;   HALT"),
        ("caique", "[a] dup", "# [a] dup"),
        ("tachyon", "1 2 +", "// 1 2 +"),
        ("ivth", " 1 2\n+", " (* 1 2 *)\n(* + *)"),
        ("ivth", "1 (* one *) 2", "(* 1 (* one *) (* 2 *)"),
        ("back", "( a ) dup ( b )", "( ( a ) ( dup ( b ) ( )"),
        ("cachi", "3 loop 1 out end", ">note 3 loop 1 out end end"),
        ("cachi", "3 loop\n1 out\nend", ">note 3 loop end\n>note 1 out end\n>note end end"),
    ],
)
def test_comments_go_in_and_out(name, plain, commented):
    language, rows = language_named(name), range(plain.count("\n") + 1)
    assert toggled(language, plain.split("\n"), rows) == commented.split("\n")
    assert toggled(language, commented.split("\n"), rows) == plain.split("\n")


@pytest.mark.parametrize(
    ("name", "text", "row"),
    [("cachi", "3 loop\nend", 0), ("cachi", "3 loop\nend", 1), ("back", "( a\nb )", 0)],
)
def test_half_a_block_or_comment_is_left_alone(name, text, row):
    assert toggled(language_named(name), text.split("\n"), range(row, row + 1)) is None


@pytest.mark.parametrize(
    ("name", "text", "prefix", "word"),
    [
        ("ivth", ": twice dup + ;", "tw", "twice"),
        ("back", ": twice dup + ;\nmain [ ]", "tw", "twice"),
        ("cachi", ">twice dup + end", "@tw", "@twice"),
        ("caique", "twice := dup cat", "tw", "twice"),
        ("tachyon", "'twice [ dup + ] #", "tw", "twice"),
        ("lc3", "TWICE .FILL 2", "tw", "TWICE"),
    ],
)
def test_definitions_are_known_while_the_text_has_errors(name, text, prefix, word):
    language = language_named(name)
    old = Source("p" + language.endings[0], text)
    program = language.load([old], {}) if name == "tachyon" else None
    words = Vocabulary(language, [old.with_text(f"\n{text}\n] ] {prefix}")], program)
    assert [one.name for one in words.completions(prefix)] == [word]
    assert words.meaning(word, old.name, 3).span.line == 2
    assert (words.meaning(word.swapcase(), old.name, 3) is not None) == (name == "lc3")


async def test_completion_leaves_enter_alone_until_it_is_moved_in(tmp_path):
    async with using(written(tmp_path, "p.ivth", "\n: swim 1 ;")) as user:
        view = user.debug_screen.source.view
        await user.press("e", "ctrl+g", "1", "enter", ["sw"])
        await user.sees("Tab takes it", "swap  ( a b -- b a )", "swim")
        await user.press("enter", ["sw"], "tab", [" sw"], "down", "enter")
        await user.press([" ro"], "escape")
        assert view.editing
        assert "Tab takes it" not in user.screen
        await user.press("ctrl+@", "enter")
        assert view.text == "sw\nswap swim rot\n: swim 1 ;"


async def test_docs_and_definitions_while_paused(tmp_path):
    async with using(written(tmp_path, "p.ivth", "1 two dup nor\n: two 2 ;")) as user:
        source = user.debug_screen.source
        await user.press("right", "right")
        await user.sees("two ( -- a ) : two 2 ;")
        await user.press("d")
        assert source.view.cursor_place == (2, 3)
        await user.press("ctrl+g", ["1:11"], "enter")
        await user.sees("nor ( a b -- bits )")
        await user.press("left", "left", "f12")
        assert source.file == "<prelude.ivth>"
        assert source.view.document[source.view.cursor_location[0]].startswith(": dup")


async def test_find_wraps_and_keeps_editing(tmp_path):
    async with using(written(tmp_path, "p.ivth", "1 dup\ndup\n2 dup")) as user:
        view = user.debug_screen.source.view
        await user.press("e", "ctrl+f", ["du"])
        await user.sees("1 of 3")
        await user.press("up")
        assert view.cursor_place == (3, 3)
        await user.press("enter")
        assert view.cursor_place == (1, 3)
        await user.press("down", "q")
        await user.sees("no match")
        await user.press("escape", "ctrl+underscore")
        assert view.text == "1 dup\n(* dup *)\n2 dup"
        await user.press("ctrl+z")
        assert view.text == "1 dup\ndup\n2 dup"
        await user.press("ctrl+y")
        assert "(* dup *)" in view.text


async def test_problems_are_listed_and_visited(tmp_path):
    async with using(written(tmp_path, "p.asm", ".ORIG x3000\nHALT\n.END\n")) as user:
        view = user.debug_screen.source.view
        await user.press("e", "home", ["BR NOWHERE"], "enter", ["LD R0, NOTHING"], "enter", "f8")
        await user.sees("Problems 2")
        assert view.cursor_place == (2, 4)
        await user.press("f8")
        assert view.cursor_place == (3, 8)
        await user.click("✗ 2:4")
        assert view.cursor_place == (2, 4)


async def test_home_and_the_ends_of_the_file(tmp_path):
    async with using(written(tmp_path, "a.ivth", "1\n    2 3\n  \n" + "4\n" * 50 + "567")) as user:
        view = user.debug_screen.source.view
        for keys, place in [
            (["ctrl+end"], (54, 4)),
            (["ctrl+home"], (1, 1)),
            (["e", "down", "end", "home"], (2, 5)),
            (["home"], (2, 1)),
            (["right", "home"], (2, 5)),
            (["down", "home", "home"], (3, 3)),
        ]:
            await user.press(*keys)
            assert view.cursor_place == place
        await user.press("ctrl+shift+home")
        assert view.selected_text == "1\n    2 3\n  "
        await user.press("ctrl+home", "right", "ctrl+shift+end")
        await user.sees("567")
        assert view.selected_text == view.text[1:]


@pytest.mark.parametrize("comment_lines", [9, 11, 14, 16])
async def test_a_program_opens_on_as_much_of_its_top_as_fits(tmp_path, comment_lines):
    async with using(
        written(tmp_path, "a.ivth", "(* about *)\n" * comment_lines + "1\n" * 40)
    ) as user:
        view = user.debug_screen.source.view
        await user.pilot.pause()
        assert view.scroll_offset.y == max(0, comment_lines + 1 - view.text_area_size.height)


async def test_a_slipping_click_under_the_source_after_find_leaves_copying_working(tmp_path):
    async with using(written(tmp_path, "a.ivth", "1 2 3 rot")) as user:
        await user.press("ctrl+f", ["rot"])
        await user.until(lambda: user.debug_screen.query_one("#docs").size.height == 2)
        x, y = user.debug_screen.query_one("#docs").region.bottom_left
        y -= 1
        await user.pilot.mouse_down(offset=(x, y))
        await user.pilot.hover(offset=(x, y))
        await user.press("super+c")
        await user.press("escape", "s")
        assert user.session.timeline.step == 1
