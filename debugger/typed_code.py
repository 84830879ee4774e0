"""Loads what the user types for `eval` and `call`, and words a call's result."""

from dataclasses import replace

from ..languages import Call, Language, LoadError, Machine, Program, Source
from ..languages.contract.ability_checks import EVALUATING, supports
from ..languages.reporting.report import report
from .engine.journal import Typed
from .engine.timeline import Timeline
from .expressions.evaluation import plain
from .replies import CommandError, Reply

LONGEST_CODE = 100_000


def loaded(event: Typed, language: Language, program: Program, timeline: Timeline) -> Typed:
    """`event`, ready to happen at this step. Raises `CommandError`."""
    if not supports(language, EVALUATING):
        raise CommandError(f"code cannot be typed into a {language.title} program")
    if len(str(event.code)) > LONGEST_CODE:
        raise CommandError(f"typed code may have {LONGEST_CODE:,} characters at most")
    count = len(timeline.journal.typed_by(timeline.step))
    earlier = timeline.journal.snippets[count - 1] if count else None
    name, code = f"<typed-{count + 1}>", event.code
    source = Source(name, "" if isinstance(code, Call) else code)
    try:
        if isinstance(code, Call):
            snippet = program.load_call(code, name, event.thread, earlier)
            snippet.call = code
        else:
            snippet = program.load_typed(source, event.thread, earlier)
    except LoadError as error:
        reports = (report(one, [source, *program.sources]) for one in error.diagnostics)
        raise CommandError("\n".join(reports)) from None
    return replace(event, snippet=snippet)


def returned(call: Call, machine: Machine) -> Reply:
    """The answer to whichever command has brought a call to its end."""
    if result := machine.call_result:
        return Reply(f"{call} = {result.text}  {result.note}".strip(), plain(result), moved=True)
    return Reply(f"{call} left no result", moved=True)
