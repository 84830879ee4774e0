"""Expands `*` and `?` in the names of files, which cmd and PowerShell leave to the command."""

from argparse import Namespace
from glob import glob


def expand_wildcards(arguments: Namespace) -> None:
    """Only in the arguments that name files to read: code and expressions also hold `*`."""
    for name in ("files", "submissions"):
        if words := getattr(arguments, name, None):
            setattr(arguments, name, [path for word in words for path in _matches(word)])
    for name in ("suite", "recording"):
        if (word := getattr(arguments, name, None)) and len(paths := _matches(word)) == 1:
            setattr(arguments, name, paths[0])


def _matches(word: str) -> list[str]:
    """No name on Windows holds `*`, `?` or `"`, but brackets stand for themselves."""
    # PowerShell completes a folder as '.\Jane Doe\', and its last backslash then escapes the quote.
    word = word.removesuffix('"')
    found = glob(word.replace("[", "[[]")) if "*" in word or "?" in word else ()
    return sorted(found, key=str.lower) or [word]
