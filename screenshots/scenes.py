"""What each picture shows."""

from typing import NamedTuple


class Scene(NamedTuple):
    """`example` is a language's folder and a file among its examples. Each of `moves` is a command
    after `:`, or else a key."""

    title: str
    example: str
    moves: tuple[str, ...]
    size: tuple[int, int] = (132, 38)
    theme: str = "dark"
    input: bytes | None = None
    options: tuple[tuple[str, int], ...] = ()


_TWO_LEVELS_OF_CRATES = b"ddsdsaa\nwwddddwdsaaaaassdwawdddd\n"

SCENES = {
    "lc3": Scene(
        "An LC-3 game, run backwards into its drawing loop",
        "lc3/game.asm",
        (
            "c",
            ":profile",
            ":display R1 - BOARD",
            ":display R5 - BOARD",
            ":display mem[NUMBER]",
            ":break 46",
            "C",
            ":break 138 if R2 == 1",
            "C",
            ":step 2",
        ),
        (146, 40),
        input=_TWO_LEVELS_OF_CRATES + b"addwsawdasawdq",
    ),
    "ivth": Scene(
        "Ivth, deep in a recursion, with a profile",
        "ivth/fibonacci.ivth",
        ("c", ":profile", ":break 13", ":goto 2000", "c"),
    ),
    "back": Scene(
        "Three Back threads pass numbers down a line",
        "back/pipeline.back",
        ("c", ":break 17", "C", "C", ":thread 1", "s", "s"),
        (144, 44),
        options=(("quantum", 5),),
    ),
    "cachi": Scene(
        "Cachi-Forth forks, and charts its output", "cachi/waves.cachi", ("c", ":back 40")
    ),
    "caique": Scene(
        "caique adds Church numerals, on the LC-3",
        "caique/church.caique",
        ("c", ":break 19", "C", ":step 9"),
        (160, 42),
    ),
    "tachyon": Scene(
        "Tachyon, on the way out of a factorial",
        "tachyon/factorial.tachyon",
        ("c", ":profile", ":break 5:7", "C", ":step 4"),
        (132, 34),
    ),
    "origin": Scene(
        "Where a value came from",
        "ivth/fibonacci.ivth",
        (":break 16:11 hits 6", "c", "o"),
        (132, 42),
    ),
    "history": Scene(
        "Every change of a register",
        "lc3/buggy.asm",
        ("c", ":history R2", ":goto 35"),
        (100, 30),
    ),
    "tests": Scene(
        "A failed test, opened at the step that did it",
        "lc3/buggy.asm",
        ("E", "down", "down", "enter"),
        (100, 30),
    ),
    "calls": Scene(
        "The call tree, open at the present call",
        "tachyon/factorial.tachyon",
        ("c", ":goto 127", "K"),
        (100, 30),
    ),
    "deadlock": Scene(
        "A deadlock, and who waits for whom", "back/deadlock.back", ("c",), (132, 44)
    ),
    "small": Scene(
        "The Towers of Hanoi at 80×24",
        "lc3/recursion.asm",
        ("c", ":break 44", "C", "C", "C", "s"),
        (80, 24),
    ),
    "light": Scene(
        "The light theme",
        "lc3/recursion.asm",
        ("c", ":profile", ":break 34", "C", "C", "s"),
        (148, 42),
        "light",
    ),
}
