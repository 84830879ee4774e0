"""The program that the tour is about."""

import os
from contextlib import suppress
from typing import NamedTuple

from ....debugger.user_folders import data_folder
from ....languages import Language, Source
from ....languages.registry import installed
from ...preferences.example_copies import ExampleCopy

_FILE = "buggy.ivth"
LOOP_LINE, SKIPPED_LINE, FAULTY_LINE = 7, 8, 11
RIGHT_OUTPUT = b"3 2 1 Go!\n"


class TourExample(NamedTuple):
    """The tour has a copy to itself, so the one that the user may have mended is left alone."""

    language: Language
    copy: ExampleCopy

    def fresh(self) -> Source:
        if self.copy.edited:
            with suppress(OSError):
                self.copy.restore()
        return self.copy.open()


def tour_example() -> TourExample | None:
    """None if its language is not installed."""
    for language in installed().values():
        for example in language.examples():
            if os.path.basename(example.path) == _FILE:
                return TourExample(language, ExampleCopy(example.path, data_folder() / "tour"))
    return None
