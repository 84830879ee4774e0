"""From the arguments of `launch` to a session."""

import os
from typing import NamedTuple

from ..debugger import Session
from ..debugger.recording.entries import RecordingError, is_recording
from ..debugger.replies import CommandError
from ..languages import Language, LoadError
from ..languages.contract.options import checked_options, every_option
from ..languages.contract.source import SourceError, read_source
from ..languages.registry import LanguageError, read_program
from ..languages.reporting.report import report
from ..languages.text_input import input_for
from .arguments import Arguments
from .client import Client
from .sources import Sources, path_from


class Launch(NamedTuple):
    session: Session
    stops_on_entry: bool
    stops_at_end: bool
    debugs: bool


class Launcher:
    def __init__(self, client: Client) -> None:
        self._client = client
        self._first_folder = os.getcwd()

    def launch(self, arguments: Arguments) -> Launch:
        paths = [*map(path_from, [arguments.required("program", str), *arguments.texts("files")])]
        debugs = not arguments.flag("noDebug")
        stops_on_entry = arguments.flag("stopOnEntry") and debugs
        stops_at_end = arguments.flag("stopAtEnd", default=True) and debugs
        self._enter(path_from(arguments.text("cwd")))
        try:
            if is_recording(paths[0]):
                return Launch(_open_recording(paths, arguments), True, True, True)
            return Launch(self._open(paths, arguments), stops_on_entry, stops_at_end, debugs)
        except (LanguageError, SourceError, RecordingError) as error:
            raise CommandError(str(error)) from None

    def _enter(self, folder: str) -> None:
        try:
            os.chdir(os.path.join(self._first_folder, folder))
        except (OSError, ValueError):
            raise CommandError(f"`cwd` is not a folder that can be entered: {folder}") from None

    def _open(self, paths: list[str], arguments: Arguments) -> Session:
        language, sources = read_program(paths, arguments.text("lang"))
        options = checked_options(language, _options(arguments))
        try:
            return Session(language, sources, options, input=_whole_input(arguments, language))
        except LoadError as error:
            places = Sources(self._client, sources, sources)
            for diagnostic in error.diagnostics:
                text, place = report(diagnostic, sources) + "\n", places.located(diagnostic.span)
                place = {key: place[key] for key in ("source", "line", "column") if place}
                self._client.event("output", category="stderr", output=text, **place)
            raise CommandError(str(error)) from None


def _open_recording(paths: list[str], arguments: Arguments) -> Session:
    given = [name for name, text in _options(arguments).items() if text is not None]
    given += filter(arguments.fields.get, ("files", "lang", "input", "inputFile"))
    if given:
        raise CommandError(f"a recording has its own program, options and input: drop `{given[0]}`")
    return Session.open(paths[0])


def _options(arguments: Arguments) -> dict[str, object]:
    # Editors add arguments of their own, so other names at the top level are no mistake.
    at_top = {name: arguments.fields.get(name) for name in every_option()}
    return at_top | arguments.object("options").fields


def _whole_input(arguments: Arguments, language: Language) -> bytes | None:
    text, path = arguments.optional("input", str), arguments.text("inputFile")
    if path and text is not None:
        raise CommandError("give `input` or `inputFile`, not both")
    if path:
        return input_for(language, read_source(path_from(path), binary=True).data or b"")
    return None if text is None else input_for(language, text.encode(errors="replace"))
