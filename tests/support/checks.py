"""What the static checks say of a program."""

from stackdbg.languages import Source
from stackdbg.languages.registry import language_of
from stackdbg.languages.static.analysis import analyse


def analysis_of(text, name, options=None):
    language = language_of(name)
    return analyse(language, language.load([Source(name, text)], options or {}))


def signatures_of(text, name, options=None):
    return {one.name: one.text for one in analysis_of(text, name, options).signatures}
