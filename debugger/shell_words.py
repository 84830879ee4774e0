"""Quotes a command that the user is to paste into their shell."""

import re
import shlex
import sys
from collections.abc import Iterable


def shell_line(words: Iterable[str]) -> str:
    is_windows = sys.platform == "win32"
    return " ".join(map(_for_windows if is_windows else shlex.quote, words))


def _for_windows(word: str) -> str:
    """Double quotes are the only ones that both cmd and PowerShell know."""
    if re.fullmatch(r"[\w+:./\\-]+", word):
        return word
    return '"' + re.sub(r"(\\+)$", r"\1\1", word) + '"'  # One backslash would escape the quote.
