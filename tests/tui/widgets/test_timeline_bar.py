from textual import events
from textual.app import App

from stackdbg.tui.widgets.timeline_bar import TimelineBar


class Bench(App):
    def __init__(self):
        super().__init__()
        self.bar = TimelineBar()
        self.sought = []

    def compose(self):
        yield self.bar

    def on_timeline_bar_seek(self, message):
        self.sought.append(message.step)

    def drawn(self, *state):
        self.bar.show(*state)
        return self.bar.render_line(0).text


async def test_drawing():
    app = Bench()
    async with app.run_test(size=(20, 3)):
        assert app.drawn(0, 0, {}, None) == "0 ●──────────      0"
        assert app.drawn(1200, 2000, {"a": 400}, None) == "0 ━━◆━━━●────  2,000"
        assert app.drawn(400, 2000, {"a": 400}, "fault") == "0 ━━◈────────✗ 2,000"
        assert app.drawn(1, 2000, {}, "exit") == "0 ━●─────────■ 2,000"
        assert app.drawn(1999, 2000, {}, "exit") == "0 ━━━━━━━━━●─■ 2,000"
        assert app.drawn(2000, 2000, {}, "exit") == "0 ━━━━━━━━━━●■ 2,000"


async def test_a_drag_reaches_both_ends_and_lands_on_marks():
    app = Bench()
    async with app.run_test(size=(20, 3)) as pilot:
        app.bar.show(0, 2001, {"early": 1, "loop": 433}, None)
        await pilot.mouse_down(offset=(8, 0))
        for x in (4, 4, 2, 19):
            app.post_message(events.MouseMove(None, x, 2, 0, 0, 1, False, False, False))
            await pilot.pause()
        await pilot.mouse_up(offset=(19, 2))
        await pilot.hover(offset=(6, 0))
        assert app.sought == [1201, 433, 0, 2001]
        assert app.mouse_captured is None


async def test_a_drag_ends_even_if_the_release_is_missed():
    app = Bench()
    async with app.run_test(size=(20, 3)) as pilot:
        app.bar.show(0, 2000, {}, None)
        await pilot.mouse_down(offset=(8, 0))
        await pilot.hover(offset=(4, 0))
        assert (app.sought, app.mouse_captured) == ([1200], None)


async def test_hovering_names_the_step_and_mark():
    app = Bench()
    async with app.run_test(size=(20, 3)) as pilot:
        app.bar.show(0, 9000, {"[/]\x1b": 1800}, None)
        await pilot.hover(offset=(4, 0))
        assert app.bar.tooltip.plain == "step 1,800 · [/]␛"


async def test_a_bar_too_narrow_for_its_labels_is_cut():
    app = Bench()
    async with app.run_test(size=(6, 3)):
        assert app.drawn(5, 10**9, {"a": 7}, None) == "0 ●─  "
