"""The user's own copies of the bundled examples, so that saving never touches the package."""

from itertools import count
from pathlib import Path

from ...debugger.user_folders import data_folder
from ...languages import Language, Source
from ...languages.contract.source import read_source


class ExampleCopy:
    """The copy of `original` in `folder`, which is made when it is first opened."""

    def __init__(self, original: str, folder: Path) -> None:
        self._original = Path(original)
        self.path = folder / self._original.name

    @classmethod
    def of(cls, language: Language, original: str) -> "ExampleCopy":
        return cls(original, data_folder() / "examples" / language.name)

    @property
    def edited(self) -> bool:
        try:
            return self.path.read_bytes() != self._original.read_bytes()
        except OSError:
            return False

    @property
    def latest(self) -> Path:
        """The file that has the text which `open` would give."""
        return self.path if self.edited else self._original

    def open(self) -> Source:
        """With no place for a copy, the source has no path. Raises `SourceError`."""
        try:
            if not self.path.exists():
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self.path.write_bytes(self._original.read_bytes())
        except OSError:
            return Source(self.path.name, read_source(str(self._original)).text)
        source = read_source(str(self.path))
        source.name = self.path.name
        return source

    def restore(self) -> Path:
        """Moves the edited copy aside, and returns where to. Raises `OSError`."""
        names = (self.path.with_stem(f"{self.path.stem}-edited-{number}") for number in count(1))
        return self.path.rename(next(name for name in names if not name.exists()))
