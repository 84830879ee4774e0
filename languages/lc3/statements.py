"""Finds where a statement ends: with its line, unless a string goes on below."""

from itertools import islice

from .instruction_set import DIRECTIVES, FORMS, REGISTERS
from .lexer import STRING, Lexeme, Statement, lexemes, parse

# A label and its colon, an operation, three operands, and one too many.
_MOST_LEXEMES = 7


def statement_at(text: str, start: int) -> tuple[Statement, int]:
    """The statement on the line that begins at `start`, and the end of its last line."""
    end = _line_end(text, start)
    statement = parse(text[start:end])
    _, operation, operands = statement
    if not (operands and operands[0].kind == "unclosed" and operation):
        return statement, end
    string = STRING.match(text, start + operands[0].column - 1)
    if not string or operation.key != ".STRINGZ":
        return statement, end
    last_end = _line_end(text, string.end())
    whole = parse(text[start:last_end])
    extras = whole.operands[1:]
    # After a forgotten quote, the next one opens a later string or lies in a comment.
    if extras and (extras[0].column == whole.operands[0].end or code_inside(whole.operands[0])):
        return statement, end
    return whole, last_end


def code_inside(string: Lexeme) -> int:
    """How far below its first line a string takes in one that looks like code; 0 if it does not."""
    lines = string.text[:-1].split("\n")
    return next((below for below, line in enumerate(lines) if below and _is_code(line)), 0)


def _is_code(line: str) -> bool:
    """Stricter than `parse`, since prose may begin with `and`, `not` or `add`."""
    found = islice(lexemes(line), _MOST_LEXEMES)
    keys = [one.key for one in found if one.kind not in ("comment", "colon")]
    is_prose = keys[1:] in (["IN"], ["OUT"])  # Such as a menu's `Log out`.
    return _is_operation(keys) or (_is_operation(keys[1:]) and not is_prose)


def _is_operation(keys: list[str]) -> bool:
    if not keys or keys[0] not in FORMS:
        return bool(keys) and keys[0] in DIRECTIVES
    fields = FORMS[keys[0]].fields
    return len(fields) == len(keys) - 1 and all(
        key in REGISTERS or field.kind != "register"
        for field, key in zip(fields, keys[1:], strict=True)
    )


def _line_end(text: str, start: int) -> int:
    return end if (end := text.find("\n", start)) >= 0 else len(text)
