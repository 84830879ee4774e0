"""Asks which file to create, to open, or to save as."""

import os
import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ...debugger.recording.entries import ENDING, RecordingError, is_recording
from ...debugger.recording.reading import read_recording
from ...debugger.saving import write_whole
from ...debugger.testing.submissions import program_to_debug
from ...debugger.testing.suite.files import is_suite
from ...debugger.testing.suite.model import SuiteError
from ...languages.contract.source import Source, SourceError, ending_of
from ...languages.registry import LanguageError, installed, language_of, read_program
from ..widgets.dialogs import Question
from ..widgets.path_prompt import PathPrompt

if TYPE_CHECKING:
    from ..app import Ide

_UNOPENABLE = (LanguageError, SourceError, RecordingError, SuiteError)


def ask_open(app: "Ide") -> None:
    def objection(typed: str) -> str:
        try:
            paths = _paths(typed)
            if is_suite(paths[0]):
                program_to_debug(paths[0], paths[1:])
            else:
                _ = read_recording(paths[0]) if _is_recording(paths) else read_program(paths)
        except _UNOPENABLE as error:
            return str(error).replace("use --lang, or one of", "use one of")
        return ""

    advice = "A suite, a recording, or a program's files with spaces between."
    endings = [ending for language in installed().values() for ending in language.endings]
    prompt = PathPrompt("Open", advice, "", [*endings, ".toml", ENDING], objection)
    _ask(app, prompt, lambda typed: _open(app, _paths(typed)))


def ask_new_file(app: "Ide") -> None:
    endings = [language.endings[0] for language in installed().values()]

    def objection(typed: str) -> str:
        path = os.path.expanduser(typed)
        try:
            is_text = ending_of(path) not in language_of(path).binary_endings
        except LanguageError:
            is_text = False
        if not is_text:
            return f"end the name in one of {' '.join(endings)}"
        return f"{typed} exists already" if os.path.lexists(path) else _unfit(path)

    advice = f"Its ending picks the language: {' '.join(endings)}"
    prompt = PathPrompt("New file", advice, "", (), objection)
    _ask(app, prompt, lambda typed: _open(app, [os.path.expanduser(typed)], new=True))


def ask_save_as(
    app: "Ide", name: str, sources: Sequence[Source], save: Callable[[str], None]
) -> None:
    """`name` is the one of the program's `sources` to save. A bare name gets its ending."""
    others = {os.path.realpath(one.path) for one in sources if one.path and one.name != name}

    def path_of(typed: str) -> str:
        path = os.path.expanduser(typed)
        return path if ending_of(path) or os.path.isdir(path) else path + ending_of(name)

    def objection(typed: str) -> str:
        path = path_of(typed)
        taken = f"{typed} is another file of this program"
        return _unfit(path) or taken * (os.path.realpath(path) in others)

    def chosen(typed: str) -> None:
        if not os.path.lexists(path := path_of(typed)):
            save(path)
            return
        question = Question("Save as", f"{path} exists already.", {"o": "Overwrite"})
        _ask(app, question, lambda _: save(path))

    own = next(one for one in sources if one.name == name)
    start = name.removesuffix(os.path.basename(name)) if own.path else ""
    advice = f"A new name for {os.path.basename(name)}."
    _ask(app, PathPrompt("Save as", advice, start, [ending_of(name)], objection), chosen)


def _ask(app: "Ide", dialog: PathPrompt | Question, then: Callable[[str], None]) -> None:
    app.push_screen(dialog, lambda answer: then(answer) if answer else None)


def _paths(typed: str) -> list[str]:
    """Windows puts a copied or dropped path in double quotes."""
    several = not os.path.exists(os.path.expanduser(typed))
    words = [one or other for one, other in re.findall(r'"([^"]+)"|(\S+)', typed)]
    return [os.path.expanduser(path) for path in (words if several else [typed])]


def _is_recording(paths: Sequence[str]) -> bool:
    return len(paths) == 1 and is_recording(paths[0])


def _unfit(path: str) -> str:
    """Why no file can be written there, as far as can be told without trying."""
    folder = os.path.dirname(path) or "."
    if "\0" in path:
        return "a name cannot hold a NUL"
    if os.path.isdir(path):
        return f"{path} is a folder; add a file's name"
    if not os.path.isdir(folder):
        return f"there is no folder {folder}"
    return "" if os.access(folder, os.W_OK) else f"the folder {folder} is read-only"


def _open(app: "Ide", paths: list[str], *, new: bool = False) -> None:
    def replace_program() -> None:
        try:
            if new and not os.path.lexists(paths[0]):
                write_whole({paths[0]: b""})
            if _is_recording(paths):
                app.open_player(read_recording(paths[0]))
            elif is_suite(paths[0]):
                app.open_suite(paths[0], paths[1:])
            else:
                app.open_program(*read_program(paths), editing=new)
        except _UNOPENABLE as error:
            app.refuse(str(error))

    app.once_saved("open", replace_program)
