"""Checks a test's commands and expressions, as far as can be done without a program."""

import re
from collections.abc import Callable, Mapping

from ....languages.contract.diagnostics import quoted, suggest
from ... import commands
from ...commands.arguments import count
from ...commands.evaluating import WrittenCall
from ...expressions.assignment import Assignment
from ...expressions.evaluation import Expression
from ...replies import CommandError
from ..varying.variable import Value, values_of
from .fields import Field
from .model import Test
from .templates import PLACEHOLDER, QUOTED, filled_command, filled_expression

_RUNS = ("continue", "call", "eval", "until", "finish", "step", "next", "stepi")
_SETS_UP = (
    *(command.name for group in ("Move", "Try") for command in commands.GROUPS[group]),
    *("set", "input", "eof", "thread", "schedule", "switch", "last-choice"),
)
_INSTEAD = {
    "record": "a suite writes no file; `stackdbg test --recordings DIR` records the failures",
    "break": "`until WHERE` runs to a place",
    "print": "put it in `expect`, as a comparison",
    "explore": 'write schedules = "all"',
    "calls": "list them under the key `calls`",
}


def validate(test: Test, fields: Mapping[str, Field]) -> None:
    """`fields` are those that it was read from. Raises `Mistake`."""
    values = values_of(test.vary, tuple(one.nth(0) for one in test.vary))
    checks: dict[str, Callable[[str], object]] = {
        "setup": lambda line: _setup(filled_command(line, values)),
        "run": lambda line: _run(filled_command(line, values)),
        "expect": lambda text: Expression.parse(filled_expression(text, values)),
        "same": lambda text: Expression.parse(filled_expression(text, values)),
        "calls": lambda text: _command(filled_command(f"call {text}", values)),
    }
    for key, check in checks.items():
        for field in fields[key].items() if key in fields else ():
            _require_names(field, values)
            if key in ("setup", "run") and re.match(r"\s*[^\s!]*\{", field.text()):
                advice = "write the command out, and vary only what follows it"
                raise field.mistake("the name of a command cannot vary", advice)
            try:
                check(field.text())
            except CommandError as error:
                message, _, advice = str(error).partition("; ")
                raise field.mistake(message, advice) from None
    for field in (fields[key] for key in ("input", "output") if key in fields and values):
        _require_names(field, values, is_text=True)


def _require_names(field: Field, values: Mapping[str, Value], *, is_text: bool = False) -> None:
    """Braces may be meant as they stand in a text, and in code that varies nothing."""
    text = field.text()
    if not values and text.lstrip().startswith(("eval", "!")):
        return
    for name, _ in PLACEHOLDER.findall(re.sub(QUOTED, "", text)):
        guess = suggest(name, values)
        if name not in values and (guess or not is_text):
            advice = guess or f"give it values, as in vary = {{ {name} = {{ from = 0, to = 9 }} }}"
            raise field.mistake(f"{quoted(name)} is not among the names of `vary`", advice)


def _command(line: str) -> str:
    command, argument = commands.parse(line)
    if command.name == "set":
        Assignment.parse(argument, "this sets nothing; write it as `set CELL = EXPR`")
    elif command.name == "call":
        WrittenCall.parse(argument)
    elif command.arguments.startswith("[N") and command.direction and argument != "list":
        count(argument)
    return command.name


def _setup(line: str) -> None:
    if re.match(r"\s*(?!set\b|eval\b)\w[^\s=]*\s*=(?!=)", line):
        raise CommandError(f"this is not a command; write {quoted('set ' + line.strip())}")
    if (name := _command(line)) not in _SETS_UP:
        advice = _INSTEAD.get(name, "use those that change or move, such as set, call and until")
        raise CommandError(f"a test cannot use the command `{name}`; {advice}")


def _run(line: str) -> None:
    if (name := _command(line)) not in _RUNS:
        advice = _INSTEAD.get(
            name, "use `continue`, `call NAME(1, 2)`, `eval CODE` or `until WHERE`"
        )
        raise CommandError(f"`run` cannot be the command `{name}`; {advice}")
