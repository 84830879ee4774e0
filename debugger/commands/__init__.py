"""The command table, which the IDE and the console share, and help and completion come from."""

import re
from typing import TYPE_CHECKING

from ...languages.contract.diagnostics import quoted, suggest
from ..replies import CommandError, Reply, Work
from . import changing, moving, scheduling, showing, stopping
from .columns import columns
from .command import Command, deferred

if TYPE_CHECKING:
    from ..session import Session

__all__ = ["COMMANDS", "GROUPS", "Command", "named", "parse"]


def _help(session: "Session", topic: str) -> Work[Reply]:
    if not topic:
        rows = [
            row
            for title, group in GROUPS.items()
            for row in [(title, ""), *((f"  {_brief(one)}", one.summary) for one in group)]
        ]
        return Reply(columns(rows) + "\n`help NAME` explains a command, or a word of the language.")
    from .listing import word_help

    answers: list[str] = []
    of_word = yield from word_help(session, topic)
    if topic in _BY_NAME or not of_word:
        command = named(topic)
        answers.append(f"{command.usage}\n  {command.summary}")
        if command.aliases:
            answers.append(f"  Also: {', '.join(command.aliases)}")
    if of_word:
        answers.append(of_word)
    return Reply("\n".join(answers))


def _record(session: "Session", argument: str) -> Reply:
    path = session.recording_path
    if argument == "off":
        session.log.stop_saving()
        return Reply(f"stopped recording to {path}" if path else "not recording")
    if argument:
        is_quoted = len(argument) > 2 and argument[0] == argument[-1] == '"'
        session.record(argument[1:-1] if is_quoted else argument)
        path = session.recording_path
        return Reply(f"saved the session from step 0; recording to {path}", path)
    advice = "not recording; `record FILE` saves the session from step 0"
    return Reply(f"recording to {path}" if path else advice, path)


def _quit(session: "Session", _: str) -> Reply:
    return Reply(quit=True)


def _brief(command: Command) -> str:
    return command.usage if len(command.usage) < 26 else f"{command.usage.split(' [')[0]} …"


GROUPS: dict[str, list[Command]] = {
    "Move": moving.COMMANDS,
    "Stop": stopping.COMMANDS,
    "Look": [
        *showing.COMMANDS,
        Command(
            "origin",
            "[CELL]",
            "Show where a value came from",
            deferred("origin", "origin"),
            "o",
            completes="expression",
        ),
        Command(
            "profile",
            "[N|off]",
            "Count steps by line and by word",
            deferred("profile", "profile"),
            "p",
        ),
    ],
    "Ask about the whole run": [
        Command(
            "hits",
            "WHERE [show EXPR, ...] [if EXPR]",
            "List every time that a place ran",
            deferred("querying", "hits"),
            "h",
            completes="place",
        ),
        Command(
            "history",
            "CELL [thread T] [if EXPR]",
            "List every change of a cell or expression",
            deferred("querying", "history"),
            "H",
            completes="expression",
        ),
        Command(
            "calls",
            "[NAME]",
            "List every call, with its arguments and results",
            deferred("querying", "calls"),
            "K",
            completes="place",
        ),
        Command(
            "printed",
            'N|"TEXT"',
            "Go to the token that printed byte N, or a text",
            deferred("querying", "printed"),
            "P",
            direction=1,
        ),
    ],
    "Try": [
        Command(
            "eval",
            "CODE",
            "Run code of your own here; !CODE is short for it",
            deferred("evaluating", "evaluate"),
            "!",
            direction=1,
        ),
        Command(
            "call",
            "NAME[(ARGUMENTS)]",
            "Run a word or a routine",
            deferred("evaluating", "call"),
            "(",
            direction=1,
            completes="place",
        ),
        Command("undo", "", "Take back the last eval or call", deferred("evaluating", "undo")),
    ],
    "Test": [
        Command("tests", "", "Run the program's tests", deferred("testing", "tests"), "E"),
        Command(
            "test",
            "N|NAME",
            "Open a test's run, where it went wrong",
            deferred("testing", "test"),
            direction=1,
            completes="test",
        ),
        Command("new-test", "NAME", "Keep this run as a new test", deferred("testing", "new_test")),
    ],
    "Change": changing.COMMANDS,
    "Schedule": scheduling.COMMANDS,
    "Session": [
        Command(
            "record", "[FILE|off]", "Save the session from step 0, and keep recording", _record, "R"
        ),
        Command("help", "[NAME]", "List the commands", _help, "?", ("h", "?"), completes="command"),
        Command("quit", "", "Leave", _quit, "q", ("q", "exit")),
    ],
}
COMMANDS = [command for group in GROUPS.values() for command in group]
_BY_NAME = {name: command for command in COMMANDS for name in (command.name, *command.aliases)}
_OF_OTHER_DEBUGGERS = {
    "dump": "`memory ADDRESS`",
    "info": "`registers`, `breakpoints` or `threads`",
    "printregs": "`registers`",
    "reset": "`restart`",
    "translate": "`memory LABEL 1`",
}


def named(name: str, otherwise: str = "") -> Command:
    """`otherwise` is more advice for a name that is unknown."""
    if command := _BY_NAME.get(name):
        return command
    if ours := _OF_OTHER_DEBUGGERS.get(name):
        raise CommandError(f"there is no command {quoted(name)}; try {ours}")
    advice = suggest(name, (command.name for command in COMMANDS)) or "`help` lists them"
    raise CommandError(f"there is no command {quoted(name)}; {advice}{otherwise}")


def _as_code(line: str) -> str:
    """A long line is not repeated, nor one that may hold a path, which a recording must not."""
    code = line.strip() if re.fullmatch(r"[^/\\`\n]{1,40}", line.strip()) else "CODE"
    return f" (to run code, write `!{code}`)"


def parse(line: str) -> tuple[Command, str]:
    """A command and its argument."""
    if not line.strip():
        raise CommandError("type a command; `help` lists them")
    if line.lstrip().startswith("!"):
        line = line.replace("!", "eval ", 1)
    name, *rest = line.split(maxsplit=1)
    command, argument = _BY_NAME.get(name) or named(name, _as_code(line)), "".join(rest).strip()
    if command.needs_argument and not argument:
        raise CommandError(f"`{command.name}` needs more: {command.usage}")
    if argument and not command.arguments:
        raise CommandError(f"`{command.name}` takes nothing after it")
    return command, argument
