"""What the picker offers, in the order of its list."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from ....languages import Language
from ....languages.contract.source import ending_of
from ...preferences.example_copies import ExampleCopy, ScratchPad
from ...preferences.recent_programs import recent_programs
from ..tour.example import tour_example

_MOST_RECENT = 4


class Heading(NamedTuple):
    """Without a title, it is a gap."""

    title: str = ""


class Start(NamedTuple):
    """`action` is the picker's, and `about` is shown in place of a preview."""

    action: Literal["tour", "new", "open"]
    key: str
    title: str
    about: str


class Recent(NamedTuple):
    language: Language
    paths: tuple[str, ...]


class Sample(NamedTuple):
    language: Language
    copy: ExampleCopy
    title: str


Choice = Start | Recent | Sample

_TOUR = Start(
    "tour",
    "t",
    "Take the one-minute tour",
    "New here? Find and fix a real bug, one key at a time.\n\n"
    "`s`  step through a program\n"
    "`S`  step backwards\n"
    "`c`  run into its fault\n"
    "`b`  set a breakpoint\n"
    "`C`  run back to the cause\n"
    "`e`  fix it, and run again\n\n"
    "You need not know the language.\n\nPress `Enter` to begin.",
)
_NEW = Start(
    "new", "n", "New file…", "Write a program of your own. Its name's ending picks the language."
)
_OPEN = Start(
    "open", "o", "Open a file…", "Debug a program that you have.\n\nFrom a shell:\n`stackdbg FILE`"
)


def rows_for(languages: Sequence[Language]) -> list[Heading | Choice]:
    tour = tour_example()
    rows: list[Heading | Choice] = [_TOUR, _NEW, _OPEN] if tour else [_NEW, _OPEN]
    samples = {language.title: [*_samples(language)] for language in languages}
    # Under "Recent", an example's title would not say which language it is in.
    copies = {
        str(one.copy.path): one._replace(title=f"{one.language.title}: {one.title}")
        for group in samples.values()
        for one in group
    }
    recent = [
        copies.get(one.paths[0], one) if len(one.paths) == 1 else one
        for one in _recent(languages)
        if not (tour and one.paths[0] == str(tour.copy.path))
    ]
    sections = {"Recent": recent[:_MOST_RECENT]}
    sections |= {f"{title} examples": [*group] for title, group in samples.items()}
    for title, choices in sections.items():
        if choices:
            rows += [Heading(), Heading(title), *choices]
    return rows


def _samples(language: Language) -> Iterator[Sample]:
    if language.scratch:
        yield Sample(language, ScratchPad(language), "Scratch pad, for code of your own")
    for path, title in language.examples():
        yield Sample(language, ExampleCopy.of(language, path), title)


def _recent(languages: Sequence[Language]) -> Iterator[Recent]:
    for paths in recent_programs():
        ending = ending_of(paths[0])
        if language := next((one for one in languages if ending in one.endings), None):
            yield Recent(language, paths)


def short_path(path: str | Path) -> str:
    """From the current folder, if it lies within that."""
    here = Path(os.path.realpath(os.curdir))
    return str(Path(path).relative_to(here) if Path(path).is_relative_to(here) else path)
