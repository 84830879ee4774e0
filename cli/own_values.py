"""`--set` and `run --print`. They need the debugger, so this is imported only if one is given."""

from collections.abc import Generator, Sequence
from contextlib import contextmanager, suppress

from ..debugger.expressions.assignment import Assignment, Change
from ..debugger.expressions.evaluation import Evaluator, Expression
from ..debugger.expressions.syntax import Node, Special, walk
from ..debugger.replies import CommandError
from ..languages import (
    EditError,
    Host,
    Language,
    LoadError,
    Machine,
    Options,
    Program,
    Source,
    Value,
)
from ..languages.contract.diagnostics import quoted
from ..languages.contract.limits import MAX_KEPT_OUTPUT_BYTES
from .exits import UsageError


@contextmanager
def _option(name: str, text: str) -> Generator[None]:
    try:
        yield
    except (CommandError, EditError) as error:
        raise UsageError(f"{name} {quoted(text)}: {error}") from None


def _evaluator(program: Program, machine: Machine) -> Evaluator:
    """For a machine at step 0."""
    position = machine.position()
    return Evaluator(program, machine, position.thread if position else 0, Evaluator.value)


def _assignment(text: str) -> Assignment:
    with _option("--set", text):
        return Assignment.parse(text, "write it as CELL=EXPR, for example: --set R0=5")


def apply_presets(texts: Sequence[str], program: Program, machine: Machine) -> list[Change]:
    """Makes the edits of `--set` on a new machine, and returns them as events."""
    events: list[Change] = []
    for text in texts:
        with _option("--set", text):
            events += _assignment(text).carry_out(_evaluator(program, machine))[0]
    return events


def presets_for(
    texts: Sequence[str], language: Language, sources: Sequence[Source], options: Options
) -> list[Assignment]:
    """For a session. They are tried out first, unless the program has errors to be fixed."""
    with suppress(LoadError):
        program = language.load(sources, options)
        apply_presets(texts, program, program.start(Host()))
    return list(map(_assignment, texts))


class FinalValues:
    """The expressions of `--print`, for a run that keeps no history."""

    def __init__(self, texts: Sequence[str], presets: Sequence[str], program: Program) -> None:
        self._presets = presets
        self._expressions: list[Expression] = []
        evaluator = self._at_start(program)
        for text in texts:
            with _option("--print", text):
                self._expressions.append(evaluator.checked(text))
        nodes = (node for one in self._expressions for node in walk(one.tree))
        self._wants_output = Special("output") in nodes
        self._output = bytearray()

    def _at_start(self, program: Program) -> Evaluator:
        machine = program.start(Host())
        apply_presets(self._presets, program, machine)
        return _evaluator(program, machine)

    def keep(self, output: bytes) -> None:
        if self._wants_output and len(self._output) <= MAX_KEPT_OUTPUT_BYTES:
            self._output += output

    def lines(self, program: Program, machine: Machine) -> tuple[list[str], list[str]]:
        """`EXPR = VALUE` for those that have a value, and errors for the others."""

        def old(evaluator: Evaluator, node: Node) -> Value:
            return self._at_start(evaluator.program).value(node)

        evaluator = _evaluator(program, machine)._replace(old=old)
        machine.host.write(bytes(self._output))
        lines: list[str] = []
        errors: list[str] = []
        for text, tree in self._expressions:
            try:
                if len(self._output) > MAX_KEPT_OUTPUT_BYTES and Special("output") in walk(tree):
                    limit = f"the {MAX_KEPT_OUTPUT_BYTES >> 20} MiB that `$output` can hold"
                    raise CommandError(f"the output is over {limit}")
                lines.append(f"{text} = {evaluator.value(tree).text}")
            except CommandError as error:
                errors.append(f"stackdbg: error: --print {quoted(text)}: {error}")
        return lines, errors
