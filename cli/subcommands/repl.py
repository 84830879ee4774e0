"""`stackdbg repl`: the debugger, a line at a time, or with no file a listener."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterable

from ...debugger import Session
from ...debugger.replies import CommandError
from ...debugger.state import as_json
from ..arguments import Parser
from ..console.commands import perform, piped_commands
from ..console.printer import Printer
from ..loading import (
    Request,
    is_recording,
    presets,
    reporting_errors,
    request_with_suite,
    whole_input,
)
from ..recordings import only_recording, session_at_end, warn_unrecorded
from ..streams import has_terminal
from ..termination import Termination


def configure(parser: Parser) -> None:
    parser.add_program_arguments(required=False)
    parser.usage = f"{parser.usage}\n       %(prog)s [options] --lang NAME    (each line is code)"
    parser.add_set_argument()
    parser.add_record_argument()
    parser.add_argument("--json", action="store_true", help="answer each line in a JSON line")


def execute(arguments: Namespace) -> int:
    session = _open(arguments)
    session.preset(presets(arguments, Request(session.language, session.sources, session.options)))
    if arguments.record is not None:
        try:
            session.record(arguments.record)
        except CommandError as error:
            warn_unrecorded(str(error))
    with Termination(_leave):
        if not arguments.files:
            from ..listener.answering import listen

            listen(session, in_json=arguments.json)
        elif arguments.json:
            _answer_in_json(session)
        elif has_terminal():
            from ..console.prompt import typed_commands

            _answer_in_text(session, typed_commands(session))
        else:
            _answer_in_text(session, piped_commands())
    return 0


def _leave() -> None:
    """The prompt gets to finish what it is drawing, so that it knows what there is to undo."""
    import asyncio

    try:
        asyncio.get_running_loop().call_soon_threadsafe(sys.exit)
    except RuntimeError:
        sys.exit()


def _open(arguments: Namespace) -> Session:
    if not arguments.files:
        from ..listener.answering import blank_request

        (language, sources, options), suite = blank_request(arguments), None
    elif is_recording(arguments.files[0]):
        return session_at_end(only_recording(arguments))
    else:
        (language, sources, options), suite = request_with_suite(arguments)
    with reporting_errors(sources):
        session = Session(language, sources, options, input=whole_input(arguments.input, language))
    session.suite_choice = suite or session.suite_choice
    return session


def _answer_in_json(session: Session) -> None:
    for line in piped_commands():
        with Termination(session.interrupt):  # So that a recording has the command.
            reply = perform(session, session.start(line))
        print(json.dumps(as_json(session, reply)), flush=True)
        if reply.quit:
            break


def _answer_in_text(session: Session, lines: Iterable[str]) -> None:
    printer = Printer(session)
    printer.opening()
    for line in lines:
        with Termination(session.interrupt):
            reply = perform(session, session.start(line), printer.messages)
        printer.reply(reply)
        if reply.quit:
            break
