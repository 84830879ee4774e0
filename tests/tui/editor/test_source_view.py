import random
import re

import pytest
from textual import events
from textual.app import App
from textual.binding import Binding
from textual.widgets import Button

from stackdbg.languages import Diagnostic, Hint, Language, Source, Span, Token
from stackdbg.themes import DEFAULT_THEME, THEMES, palette
from stackdbg.tui.editor.layers import BreakpointMark
from stackdbg.tui.editor.view import SourceView

APP_KEYS = ["s", "space", "colon", "question_mark", "enter", "f6", "f7", "ctrl+z"]


class Digits(Language):
    name = title = "digits"

    def load(self, sources, options):
        raise NotImplementedError

    def highlight(self, text):
        for line, content in enumerate(text.split("\n"), 1):
            for match in re.finditer(r"\d+", content):
                yield Token(line, match.start() + 1, len(match[0]), "number")


def at(line, column, length=1):
    return Span("a", line, column, length)


class Bench(App):
    BINDINGS = tuple(Binding(key, f"key('{key}')") for key in [*APP_KEYS, "escape", "ctrl+s"])

    def __init__(self, text, start=None):
        super().__init__()
        for theme in THEMES:
            self.register_theme(theme)
        self.theme = DEFAULT_THEME
        self.source, self.start = Source("a", text), start
        self.received = []

    def compose(self):
        self.view = SourceView()
        yield self.view

    def on_mount(self):
        self.view.show(self.source, Digits())
        self.view.point_at(self.start)

    def action_key(self, key):
        self.received.append(key)

    def on_source_view_gutter_clicked(self, message):
        self.received.append(message.line)

    def strips(self):
        return self.view.render_lines(self.view.size.region)

    def rows(self):
        return [strip.text.rstrip() for strip in self.strips() if strip.text.strip()]

    def styled(self, test):
        """All the text whose style passes `test`."""
        parts = (part for strip in self.strips() for part in strip)
        return "".join(part.text for part in parts if part.style and test(part.style))

    def pointed(self):
        return self.styled(lambda style: style.reverse and style.bold)

    def numbers(self):
        return self.styled(lambda style: style.color == palette(self).tokens["number"].color)


async def test_marks():
    app = Bench("1 dup\n  2 add\n3 jump\nfour\nfive")
    async with app.run_test(size=(30, 8)):
        view = app.view
        view.set_breakpoints(
            [
                BreakpointMark(at(1, 1)),
                BreakpointMark(at(2, 5, 3), conditional=True),
                BreakpointMark(at(3, 1), enabled=False),
                BreakpointMark(Span("other", 4, 1)),
            ]
        )
        view.set_hints([Hint(at(3, 3, 4), "to [/] 4", at(4, 1, 4))])
        view.set_diagnostics([Diagnostic("no such word is known here", at(5, 2, 2))])
        view.point_at(at(1, 3, 3), destination=at(4, 1))
        assert app.rows() == [
            "●▶ 1 1 dup",
            "◆  2   2 add",
            "○  3 3 jump  to [/] 4",
            " ↳ 4 four",
            " ✗ 5 five  no such word is kn…",
        ]
        assert (app.pointed(), app.numbers(), view.cursor_place) == ("dup", "123", (1, 3))
        assert app.styled(lambda style: style.underline and not style.reverse) == "addfiv"
        view.point_at(None)
        view.reveal(at(3, 4))
        assert app.styled(lambda style: style.underline) == "addfouriv"
        view.point_at(at(2, 3), fault=True, follow=False)
        assert (app.rows()[1], view.cursor_place) == ("◆✗ 2   2 add", (3, 4))


@pytest.mark.parametrize("filler", ["x ", "\t", "世\t界 ", "e\u0301\x0c\x1b\u2028"])
async def test_the_token_is_in_view_wherever_it_lies(filler):
    lines = [filler * count + "here" + filler * 9 for count in range(120)]
    spans = [at(count + 1, len(filler) * count + 1, 4) for count in (90, 91, 119, 3, 0, 40)]
    app = Bench("\n".join(lines), start=spans[0])
    async with app.run_test(size=(40, 10)) as pilot:
        for _ in range(500):  # One pause may end early on Windows, whose CPU clock is coarse.
            await pilot.pause()
            if app.pointed() == "here":
                break
        assert app.pointed() == "here"
        for span in spans:
            app.view.point_at(span)
            assert app.pointed() == "here"
            assert {strip.cell_length for strip in app.strips()} == {app.view.size.width}
        assert not any("▶" in row for row in app.rows()[:2] + app.rows()[-2:])


async def test_a_token_on_the_first_page_needs_no_scrolling():
    app = Bench("word\n" * 99, start=at(5, 1, 4))
    async with app.run_test(size=(40, 12)) as pilot:
        await pilot.pause()
        assert app.view.scroll_offset == (0, 0)


async def test_control_characters_are_shown_and_kept():
    text = "a\x0cb\u2028c\x1b[0m\x85\t7\n"
    app = Bench(text)
    async with app.run_test() as pilot:
        assert app.rows() == ["   1 a␌b�c␛[0m�  7", "   2"]
        app.view.editing = True
        await pilot.press("right", "delete")
        assert app.view.source_text == text.replace("\x0c", "")
        assert app.view.modified
        await pilot.press("ctrl+z")
        assert (app.view.source_text, app.view.modified) == (text, False)
        await pilot.press("ctrl+y")
        app.view.mark_saved()
        assert not app.view.modified
        app.post_message(events.Paste("1\r\n2\r3\x0b"))
        await pilot.pause()
        assert app.view.source_text.startswith("a1\n2\n3\x0bb")


async def test_keys_go_to_the_app_unless_editing():
    app = Bench("  one")
    async with app.run_test() as pilot:
        app.view.editing = True
        await pilot.press("end", "enter", "tab", "s", "7", "escape", "ctrl+s")
        assert (app.received, app.numbers()) == (["escape", "ctrl+s"], "7")
        app.view.editing = False
        await pilot.press(*APP_KEYS, "backspace", "up")
        assert app.received[2:] == APP_KEYS
        await app.mount(Button())
        await pilot.press("tab")
        assert not app.view.has_focus
        assert (app.view.source_text, app.view.cursor_place) == ("  one\n    s7", (1, 6))


async def test_mouse():
    app = Bench("\t世界 x\n" * 50)
    app.CSS = "SourceView, SourceView:focus { border: round red; padding: 0 1; }"
    async with app.run_test(size=(40, 10)) as pilot:
        app.view.scroll_to(y=20, animate=False, immediate=True)
        await pilot.click(offset=(2 + 6 + 9, 1))
        await pilot.click(offset=(2, 3))
        assert (app.view.cursor_place, app.received) == ((21, 5), [23])


async def test_marks_stay_with_their_lines_through_edits():
    app = Bench("one\ntwo", start=at(2, 1, 3))
    async with app.run_test():
        view = app.view
        view.editing = True
        view.insert("new\n", (1, 0))
        view.set_breakpoints([BreakpointMark(at(2, 1, 3))])
        assert (app.rows(), app.pointed()) == (["   1 one", "   2 new", "●▶ 3 two"], "two")
        view.insert("x", (2, 0))
        assert (app.rows()[2], app.pointed()) == ("●▶ 3 xtwo", "")
        view.show(Source("a", view.source_text), Digits())
        view.undo()
        assert view.source_text == "one\nnew\ntwo"


async def test_a_long_text_is_coloured_once_typing_pauses():
    app = Bench("a 7 words\n" + "words\n" * 2000)
    async with app.run_test() as pilot:
        app.view.insert("8\n")
        assert app.numbers() == "7"
        for _ in range(100):
            if app.numbers() == "7":
                await pilot.pause(0.05)
        assert app.numbers() == "87"


async def test_random_edits_match_a_string_and_can_all_be_undone():
    chance = random.Random(1)
    text = original = "1 世\t\x0c\n\n22 x"
    app = Bench(text, start=at(3, 1, 2))
    async with app.run_test(size=(20, 5)):
        view = app.view
        for _ in range(40):
            start = chance.randint(0, len(text))
            end = min(len(text), start + chance.randint(0, 6))
            new = "".join(chance.choices("\n\n\t\x0c\u2028世1 x", k=chance.randint(1, 14)))
            view.replace(new, *map(view.document.get_location_from_index, (start, end)))
            view.move_cursor(view.document.end)
            text = text[:start] + new + text[end:]
            assert view.source_text == text
            assert app.rows()
        for _ in range(40):
            view.undo()
        assert view.source_text == original
        assert app.pointed() == "22"


async def test_undoing_a_batch_that_crosses_lines_leaves_the_cursor_working():
    app = Bench("a\nb\nc")
    async with app.run_test() as pilot:
        app.view.editing = True
        app.view.reveal(at(3, 1))
        await pilot.press(*["backspace"] * 4, "ctrl+z", "ctrl+y", "ctrl+z", "ctrl+z", "ctrl+z")
        await pilot.press("ctrl+z", "pageup", "down", "down", "end")
        assert (app.view.source_text, app.view.cursor_place) == ("a\nb\nc", (3, 2))
        assert app.view.wrapped_document.height == 3


async def test_a_note_never_covers_code():
    app = Bench("x" * 14 + "y")
    async with app.run_test(size=(20, 4)):
        app.view.set_hints([Hint(at(1, 1), "a remark")])
        assert app.rows() == ["   1 " + "x" * 14 + "y"]
