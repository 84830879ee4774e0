"""Keeps the editor's open files, checks each as it changes, and passes requests to `Answers`."""

import asyncio
import os
from contextlib import suppress
from importlib.metadata import version
from typing import Any, BinaryIO, cast
from urllib.parse import unquote, urlsplit

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from ..languages import Language, Options
from ..languages.contract.options import checked_options
from ..languages.contract.source import ending_of
from ..languages.registry import LanguageError, installed, language_of
from .answers import LEGEND, Answers
from .document import Document

_TYPING_PAUSE_SECONDS = 0.15


class OpenFiles:
    def __init__(self, server: LanguageServer) -> None:
        self._server = server
        self.options: dict[str, Any] = {}
        """Those of all languages. Each takes its own."""
        self._documents: dict[str, Document] = {}
        self._checks: dict[str, asyncio.Task[None]] = {}

    def answers(self, file: types.TextDocumentIdentifier) -> Answers | None:
        """None for a file that is not open, or is in no language of ours."""
        if not (document := self._documents.get(file.uri)):
            return None
        return Answers(file.uri, document, self._server.workspace.position_codec.client_num_units)

    def update(self, uri: str, pause: float) -> None:
        file = self._server.workspace.get_text_document(uri)
        name = os.path.basename(unquote(urlsplit(uri).path))
        if not (language := _language(name, file.language_id or "")):
            return
        if ending_of(name) not in language.endings:
            name += language.endings[0]
        earlier = self._documents.get(uri)
        options = self._options_for(language)
        self._documents[uri] = Document(language, options, name, file.source, earlier)
        self._stop_checking(uri)
        self._checks[uri] = asyncio.create_task(self._check(uri, file.version, pause))

    def close(self, uri: str) -> None:
        self._stop_checking(uri)
        if self._documents.pop(uri, None):
            self._publish(uri, [], None)

    def _stop_checking(self, uri: str) -> None:
        if check := self._checks.pop(uri, None):
            check.cancel()

    def _options_for(self, language: Language) -> Options:
        own = {one.name for one in language.options} & self.options.keys()
        try:
            return checked_options(language, {name: self.options[name] for name in own})
        except LanguageError as error:
            message = types.ShowMessageParams(types.MessageType.Warning, f"stackdbg: {error}")
            self._server.window_show_message(message)
            self.options = {name: one for name, one in self.options.items() if name not in own}
            return {}

    async def _check(self, uri: str, version: int | None, pause: float) -> None:
        await asyncio.sleep(pause)
        try:
            for _ in self._documents[uri].checking:
                await asyncio.sleep(0)
            if answers := self.answers(types.TextDocumentIdentifier(uri)):
                self._publish(uri, answers.diagnostics(), version)
        except Exception as error:  # A bug in an adapter must not end the server.
            message = f"stackdbg: internal error ({type(error).__name__}: {error})"
            self._server.window_log_message(
                types.LogMessageParams(types.MessageType.Error, message)
            )
            self._publish(uri, [], version)

    def _publish(self, uri: str, found: list[types.Diagnostic], version: int | None) -> None:
        self._server.text_document_publish_diagnostics(
            types.PublishDiagnosticsParams(uri, found, version)
        )


def _language(name: str, language_id: str) -> Language | None:
    with suppress(LanguageError):
        language = language_of(name)
        return None if ending_of(name) in language.binary_endings else language
    return installed().get(language_id)


def serve(incoming: BinaryIO, outgoing: BinaryIO) -> None:
    # Whole texts, because pygls would also end lines at form feeds when it applied a change.
    server = LanguageServer("stackdbg", version("stackdbg"), types.TextDocumentSyncKind.Full)
    files = OpenFiles(server)

    def initialize(params: types.InitializeParams) -> None:
        given = cast("Any", params.initialization_options)
        with suppress(KeyError, TypeError, ValueError):
            files.options = dict(given["options"])

    def opened(params: types.DidOpenTextDocumentParams) -> None:
        files.update(params.text_document.uri, 0)

    def changed(params: types.DidChangeTextDocumentParams) -> None:
        files.update(params.text_document.uri, _TYPING_PAUSE_SECONDS)

    def closed(params: types.DidCloseTextDocumentParams) -> None:
        files.close(params.text_document.uri)

    def hover(params: types.HoverParams) -> types.Hover | None:
        answers = files.answers(params.text_document)
        return answers and answers.hover(params.position)

    def complete(params: types.CompletionParams) -> types.CompletionList | None:
        answers = files.answers(params.text_document)
        return answers and types.CompletionList(False, answers.completions(params.position))

    def definition(params: types.DefinitionParams) -> types.Location | None:
        answers = files.answers(params.text_document)
        return answers and answers.definition(params.position)

    def references(params: types.ReferenceParams) -> list[types.Location] | None:
        answers = files.answers(params.text_document)
        return answers and answers.references(params.position, params.context.include_declaration)

    def symbols(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol] | None:
        answers = files.answers(params.text_document)
        return answers and answers.symbols()

    def inlay_hints(params: types.InlayHintParams) -> list[types.InlayHint] | None:
        answers = files.answers(params.text_document)
        return answers and answers.inlay_hints(params.range)

    def semantic_tokens(params: types.SemanticTokensParams) -> types.SemanticTokens | None:
        answers = files.answers(params.text_document)
        return answers and answers.semantic_tokens()

    for method, handler, options in (
        (types.INITIALIZE, initialize, None),
        (types.TEXT_DOCUMENT_DID_OPEN, opened, None),
        (types.TEXT_DOCUMENT_DID_CHANGE, changed, None),
        (types.TEXT_DOCUMENT_DID_CLOSE, closed, None),
        (types.TEXT_DOCUMENT_HOVER, hover, None),
        (types.TEXT_DOCUMENT_COMPLETION, complete, types.CompletionOptions([".", "@", "'"])),
        (types.TEXT_DOCUMENT_DEFINITION, definition, None),
        (types.TEXT_DOCUMENT_REFERENCES, references, None),
        (types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, symbols, None),
        (types.TEXT_DOCUMENT_INLAY_HINT, inlay_hints, None),
        (types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, semantic_tokens, LEGEND),
    ):
        server.feature(method, options)(handler)
    server.start_io(incoming, outgoing)
