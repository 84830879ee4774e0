"""The user's scratch pads and copies of the examples. Saving never touches the package."""

import os
from contextlib import suppress
from itertools import count
from pathlib import Path

from ...debugger.testing.suite.files import suite_beside
from ...debugger.user_folders import data_folder
from ...languages import Language, Source
from ...languages.contract.source import read_source


class ExampleCopy:
    """The copy of `original` in `folder`, which is made when it is first opened."""

    def __init__(self, original: str, folder: Path) -> None:
        self._original = Path(original)
        self.path = folder / self._original.name
        self._suite: Path | None = None

    @classmethod
    def of(cls, language: Language, original: str) -> "ExampleCopy":
        copy = cls(original, data_folder() / "examples" / language.name)
        copy._suite = Path(suite_beside(original))
        return copy

    def original_text(self) -> str:
        """Raises `SourceError`."""
        return read_source(str(self._original)).text

    def _original_bytes(self) -> bytes:
        return self._original.read_bytes()

    @property
    def edited(self) -> bool:
        try:
            return self.path.read_bytes() != self._original_bytes()
        except OSError:
            return False

    def latest_text(self) -> str:
        """What `open` would give. Raises `SourceError`."""
        return read_source(str(self.path)).text if self.edited else self.original_text()

    def open(self) -> Source:
        """With no place for a copy, the source has no path. Raises `SourceError`."""
        try:
            if not self.path.exists():
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self.path.write_bytes(self._original_bytes())
        except OSError:
            return Source(self.path.name, self.original_text())
        if self._suite and not (suite := self.path.with_name(self._suite.name)).exists():
            with suppress(OSError):  # Most examples have none.
                suite.write_bytes(self._suite.read_bytes())
        source = read_source(str(self.path))
        source.name = self.path.name
        return source

    def restore(self) -> Path:
        """Moves the edited copy aside, and returns where to. Raises `OSError`."""
        names = (self.path.with_stem(f"{self.path.stem}-edited-{number}") for number in count(1))
        return self.path.rename(next(name for name in names if not name.exists()))


class ScratchPad(ExampleCopy):
    """Its original is no file, but a few lines that the language gives."""

    def __init__(self, language: Language) -> None:
        super().__init__(f"scratch{language.endings[0]}", data_folder() / "scratch")
        self._text = language.scratch

    def original_text(self) -> str:
        return self._text

    def _original_bytes(self) -> bytes:
        return self._text.encode()

    def holds(self, source: Source) -> bool:
        if source.path is None:  # There was no place to keep it.
            return (source.name, source.text) == (self.path.name, self._text)
        return os.path.realpath(source.path) == os.path.realpath(self.path)
