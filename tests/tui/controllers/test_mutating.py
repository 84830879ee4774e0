from support.cli import saved, stackdbg
from support.ide import using

PROGRAM = "1 2 + out\n3 [ out ]\n"


async def test_a_mutation_is_marked_and_reaches_the_file_only_when_saved(tmp_path):
    path = saved(tmp_path, PROGRAM, "p.cachi")
    expected = stackdbg("mutate", path, "--seed", 3)
    async with using(path) as user:
        await user.command("mutate 3")
        await user.sees(" was ", expected.stderr.splitlines()[-1].strip())
        assert user.debug_screen.source.view.text == expected.stdout
        assert path.read_text() == PROGRAM
        await user.press("ctrl+s")
        assert path.read_text() == expected.stdout


async def test_mutations_are_undone_one_at_a_time(tmp_path):
    async with using(saved(tmp_path, PROGRAM, "p.cachi")) as user:
        view = user.debug_screen.source.view
        await user.press("x")
        first = view.text
        await user.press("x")
        assert PROGRAM != first != view.text
        await user.press("ctrl+z")
        assert view.text == first
        await user.sees(" was ")
        await user.press("ctrl+z")
        assert view.text == PROGRAM
        await user.until(lambda: " was " not in user.screen)
        await user.press("ctrl+z")
        await user.sees("no mutation to undo")


async def test_changes_on_several_lines_are_one_edit(tmp_path):
    text = "[ 99 ] 0\n[ swap prune 99 ]\n0\n[ swap prune * 0 ifl 9 out end 1 1 ]\n"
    async with using(saved(tmp_path, text, "p.cachi")) as user:
        view = user.debug_screen.source.view
        await user.command("mutate 0")
        assert user.screen.count("was 0") == 2
        assert [view.saved_line(line) for line in (1, 2, 3)] == [1, 2, 3]
        await user.press("e", "ctrl+z")
        assert view.text == text


async def test_escape_stops_a_search_that_would_never_end(tmp_path):
    path = saved(tmp_path, "127 loop " * 9 + "1 drop", "p.cachi")
    async with using(path) as user:
        user.debug_screen.driver.options = {"max-steps": 2**60}
        user.type("x")
        await user.sees("looking for a mutant")
        await user.press("escape")
        assert not user.debug_screen.source.modified


async def test_it_says_why_it_cannot(tmp_path):
    async with using(saved(tmp_path, "[ 1 out ]", "p.cachi")) as user:
        await user.press("x")
        await user.sees("nothing can be mutated")
        await user.command("mutate soon")
        await user.sees("the seed must be")
        assert "Mutation" in user.debug_screen.action_groups
    async with using(saved(tmp_path, "1")) as user:
        await user.command("mutate")
        await user.sees("is for Cachi-Forth")
        assert "Mutation" not in user.debug_screen.action_groups
