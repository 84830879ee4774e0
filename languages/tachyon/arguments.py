"""The arguments of a `call`, as code that pushes them."""

import re

from ..contract.diagnostics import Diagnostic, LoadError, quoted
from ..contract.limits import INT64_MAX, INT64_MIN
from .lexer import is_name
from .values import BOOLEANS

_NUMBER_AND_COMMA = re.compile(r"[\s\[]\d+,")


def code_to_push(argument: int | str) -> str:
    if isinstance(argument, int):
        return _integer(argument)
    if argument.startswith("[") and _NUMBER_AND_COMMA.search(argument):
        raise _refusal(f"{quoted(argument)} has commas", "write a list as in `[ 1 2 ]`")
    if argument.startswith("[") or argument in BOOLEANS:
        return argument
    if is_name(name := argument.removeprefix("'")):
        return f"'{name}"
    raise _refusal(f"{quoted(argument)} is not an integer, TRUE, FALSE, a word or a list")


def _integer(number: int) -> str:
    if not INT64_MIN <= number <= INT64_MAX:
        raise _refusal("an argument does not fit in 64 bits")
    if number == INT64_MIN:
        return f"{INT64_MAX} inc"
    # There are no negative literals, and the program may have bound `-` to something else.
    return str(number) if number >= 0 else f"0 dec {-number} *"


def _refusal(message: str, advice: str = "") -> LoadError:
    return LoadError([Diagnostic(message, None, suggestion=advice)])
