"""Opens a listener, and answers its lines from a terminal or a pipe."""

import json
from argparse import Namespace
from collections.abc import Iterable, Iterator

from ...debugger import Session
from ...debugger.state import as_json
from ...languages import Source
from ...languages.contract.ability_checks import EVALUATING, supports
from ...languages.registry import installed, language_named
from ..console.commands import piped_lines
from ..exits import UsageError
from ..loading import Request, given_options
from ..streams import has_terminal
from .listener import Answer, Listener
from .printer import ListenerPrinter


def blank_request(arguments: Namespace) -> Request:
    """The program that a listener types into."""
    able = (name for name, one in installed().items() if supports(one, EVALUATING))
    advice = f"  help: `stackdbg repl --lang NAME` opens a listener for {', '.join(able)}"
    if not arguments.lang:
        raise UsageError(f"name a program's file, or a language to type code in\n{advice}")
    language = language_named(arguments.lang)
    if language.blank is None:
        raise UsageError(f"{language.title} has no listener, so name a program's file\n{advice}")
    options = {**language.listener_options, **given_options(language, arguments)}
    return Request(language, [Source("<listener>", language.blank)], options)


def listen(session: Session, *, in_json: bool) -> None:
    printer = ListenerPrinter(session)
    listener = Listener(session, None if in_json else printer.messages)
    if not in_json and has_terminal():
        from .prompt import Prompt

        prompt = Prompt(listener)
        prompt.welcome()
        answers: Iterable[Answer | None] = prompt.answers()
    else:
        answers = _piped_answers(listener)
    if not in_json:
        printer.opening()
    for answer in filter(None, answers):
        if in_json:
            print(json.dumps(_as_json(listener, answer)), flush=True)
        else:
            printer.answer(answer)
        if answer.reply.quit:
            break


def _piped_answers(listener: Listener) -> Iterator[Answer | None]:
    yield from map(listener.take, piped_lines())
    yield listener.end_input()


def _as_json(listener: Listener, answer: Answer) -> dict[str, object]:
    fields = as_json(listener.session, answer.reply)
    if failure := answer.failure:
        fields.update(reason=failure.reason, detail=failure.detail)
    return {**fields, "taken_back": failure is not None, "wants": listener.wants}
