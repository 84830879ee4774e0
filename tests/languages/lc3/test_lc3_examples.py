import re

import pytest

from support.cli import saved, stackdbg
from support.lc3_examples import EXAMPLES, SOLUTIONS

ARROWS = str.maketrans({"w": "\x1b[A", "s": "\x1b[B", "d": "\x1b[C", "a": "\x1b[D"})


def last_frame(keys):
    outcome = stackdbg("run", EXAMPLES["game"], stdin=keys)
    assert (outcome.code, outcome.stderr) == (0, "")
    return re.sub(r"\x1b\[[0-9;]*.", "", outcome.stdout.rpartition("\x1b[2J")[2])


@pytest.mark.parametrize("edition", ["2", "3"])
@pytest.mark.parametrize(
    ("name", "keys", "output"),
    [
        ("recursion", "", "A>C A>B C>B A>C B>A B>C A>C \n"),
        ("interrupts", "`az{ Hi!qmore", "Type away; q quits.\n`AZ{ HI!\nBye.\n"),
        ("buggy", "", "3 ***\n"),
    ],
)
def test_output(name, keys, output, edition):
    outcome = stackdbg("run", EXAMPLES[name], "--lc3-edition", edition, stdin=keys)
    assert (outcome.code, outcome.stdout, outcome.stderr) == (0, output, "")


@pytest.mark.parametrize("name", EXAMPLES)
def test_it_fits_the_pane_and_earns_no_warning_in_a_session(name, tmp_path):
    assert max(map(len, EXAMPLES[name].read_text().splitlines())) < 60
    keys = saved(tmp_path, "\n".join(SOLUTIONS) + "q", "keys")
    outcome = stackdbg("repl", EXAMPLES[name], "--input", keys, stdin="continue\n")
    assert "finished" in outcome.stdout
    assert "warning" not in outcome.stdout + outcome.stderr


def test_another_register_mends_the_buggy_one(tmp_path):
    head, label, rest = EXAMPLES["buggy"].read_text().partition("\nBAR ")
    mended = saved(tmp_path, head + label + rest.replace("R2", "R4"), "mended.asm")
    assert stackdbg("run", mended).stdout == "3 ***\n5 *****\n2 **\n4 ****\n"


@pytest.mark.parametrize("keys", [{}, ARROWS], ids=["letters", "arrows"])
def test_the_game_can_be_won(keys):
    frame = last_frame("\n".join(SOLUTIONS).translate(keys))
    assert "level 4" in frame
    assert "You win!" in frame


@pytest.mark.parametrize(
    ("keys", "row"),
    [
        ("", "##  :)[]  ()  ##"),
        ("aaax", "##:)  []  ()  ##"),
        ("dd", "##      :){}  ##"),
        ("ddddd", "##        :D[]##"),
        ("dddr", "##  :)[]  ()  ##"),
    ],
)
def test_the_rules_of_the_game(keys, row):
    assert last_frame(keys + "q").split("\n")[3] == row
