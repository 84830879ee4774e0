"""Undo and redo, against a model that keeps whole texts."""

from pathlib import Path

from hypothesis import example, given, settings
from hypothesis import strategies as st
from textual.app import App

from stackdbg.languages import Source
from stackdbg.tui.editor.view import SourceView
from support.cli import saved
from support.ide import using

START = "1 2\n  3\n"
ACTS = st.one_of(
    st.tuples(st.just("type"), st.sampled_from("a 世\n")),
    st.tuples(st.just("paste"), st.sampled_from(["bc", "d\ne", "\n\n\x0c"])),
    st.tuples(st.sampled_from(["move", "select"]), st.integers(0, 12)),
    st.tuples(st.sampled_from(["backspace", "delete", "pause", "undo", "undo", "redo"]), st.none()),
)


class Model:
    """One step is a run of typing, or of deleting, within a line and with nothing in between."""

    def __init__(self):
        self.text, self.anchor, self.cursor = START, 0, 0
        self.done, self.undone, self.run = [], [], None

    def replace(self, new, reach=0):
        start, end = sorted([self.anchor, self.cursor])
        if start == end:
            start, end = max(0, start + min(0, reach)), end + max(0, reach)
        if not (old := self.text[start:end]) and not new:
            return
        run = None if len(new) > 1 or "\n" in old + new else "deleting" if old else "typing"
        if not run or run != self.run:
            self.done.append(self.text)
        self.text = self.text[:start] + new + self.text[end:]
        self.anchor = self.cursor = start + len(new)
        self.undone, self.run = [], run

    def navigator(self, source, target):
        if source:
            target.append(self.text)
            self.text, self.run = source.pop(), None


def check(view, acts):
    model, seconds = Model(), [0]
    view.load_text(START)
    view.history._get_time = lambda: seconds[0]
    for act, argument in acts:
        match act:
            case "type" | "paste":
                view.replace(argument, *view.selection, maintain_selection_offset=False)
                model.replace(argument)
            case "backspace":
                view.action_delete_left()
                model.replace("", -1)
            case "delete":
                view.action_delete_right()
                model.replace("", 1)
            case "move" | "select":
                index = min(argument, len(model.text))
                view.move_cursor(view.document.get_location_from_index(index), act == "select")
                model.cursor, model.run = index, None
                model.anchor = model.anchor if act == "select" else index
            case "pause":
                seconds[0] += 3
                model.run = None
            case _:
                stacks = (model.done, model.undone) if act == "undo" else (model.undone, model.done)
                if stacks[0]:
                    getattr(view, act)()
                    model.navigator(*stacks)
                    ends = map(view.document.get_index_from_location, view.selection)
                    model.anchor, model.cursor = ends
        assert view.text == model.text
        assert all(view.clamp_visitable(end) == end for end in view.selection)
    for text in reversed(model.done):
        view.undo()
        assert view.text == text
    for text in [*model.done, model.text, *reversed(model.undone)][1:]:
        view.redo()
        assert view.text == text


async def test_undo_and_redo_follow_the_model():
    app, view = App(), SourceView()
    async with app.run_test():
        await app.mount(view)
        view.show(Source("a", START), None)
        view.editing = True

        @settings(max_examples=150)
        @given(st.lists(ACTS, min_size=8, max_size=40))
        @example([("type", "\n")] * 60)
        def follows(acts):
            with view.prevent(view.Changed, view.SelectionChanged):
                check(view, acts)

        follows()


async def test_typing_after_an_undo_is_a_step_of_its_own(tmp_path):
    async with using(saved(tmp_path, "1")) as user:
        await user.press("e", "end", [" 7 8"], "home", ["9"], "ctrl+z", ["5"], "ctrl+z")
        assert user.debug_screen.source.view.text == "1 7 8"


async def test_undo_outlasts_saving_as_and_taking_the_text_on_disk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with using(saved(tmp_path, "1").name) as user:
        view = user.debug_screen.source.view
        await user.press("e", "end", [" 2"], "f2")
        await user.sees("A new name")
        await user.press(["b"], "enter")
        await user.sees("saved b.ivth")
        await user.press("e", "ctrl+z")
        assert view.text == "1"
        Path("b.ivth").write_text("30 4")
        await user.press("ctrl+s")
        await user.sees("edited it here too")
        await user.press("t")
        await user.sees("30 4")
        await user.press("e", "ctrl+z", "ctrl+z")
        assert view.text == "1"
