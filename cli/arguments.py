"""The argument parser, and the options that subcommands share."""

import argparse
import sys
from collections.abc import Mapping
from typing import NoReturn

from ..languages.contract.diagnostics import quoted, suggest
from ..languages.contract.options import every_option, owners
from ..languages.registry import installed
from .exits import UsageError

_ABOUT = """\
A terminal IDE and time-travel debugger for small machines.

  stackdbg                open an example in the IDE
  stackdbg FILE...        open a program in the IDE, paused before its first step

{subcommands}

In the IDE, s steps, S steps back, c continues, ? lists the keys and q quits."""


class Parser(argparse.ArgumentParser):
    """Parses the words of one subcommand, or with no `name` those of the IDE."""

    def __init__(self, name: str | None, subcommands: Mapping[str, str]) -> None:
        rows = (f"  stackdbg {one:15}{summary}" for one, summary in subcommands.items())
        super().__init__(
            prog=f"stackdbg {name}" if name else "stackdbg",
            description=(
                f"{subcommands[name][0].upper()}{subcommands[name][1:]}."
                if name
                else _ABOUT.format(subcommands="\n".join(rows))
            ),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        self.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
        self.set_defaults(subcommands=tuple(subcommands))

    def add_program_arguments(self, *, required: bool = True) -> None:
        """The files of a program, the shared options, and those of every language."""
        self.usage = f"%(prog)s [options] {'FILE...' if required else '[FILE...]'}"
        self.epilog = "languages:\n" + "\n".join(
            f"  {one.name:10}{one.title:14}{' '.join(one.endings)}" for one in installed().values()
        )
        add = self.add_argument
        add("files", nargs="+" if required else "*", metavar="FILE", help="the program")
        add("--lang", metavar="NAME", help="the language, if the file's ending does not tell")
        add("--input", metavar="FILE", help="take the program's input from FILE")
        add("--theme", metavar="NAME", help="the IDE's colours")
        for option in every_option().values():
            whose = owners(option.name)
            add(
                f"--{option.name}",
                dest=option.name,
                metavar="|".join(option.choices) or "N",
                help=(f"{whose}: {option.help}" if whose else option.help).replace("%", "%%"),
            )

    def add_set_argument(self) -> None:
        help = "change a value at step 0 of every run; may be repeated"
        self.add_argument("--set", action="append", metavar="CELL=EXPR", help=help)

    def add_record_argument(self) -> None:
        self.add_argument("--record", metavar="OUT.sdbg", help="save a recording, to replay later")

    def parse(self, words: list[str]) -> argparse.Namespace:
        # Intermixed parsing forgets a `--` before Python 3.12.
        parse = self.parse_known_args if "--" in words else self.parse_known_intermixed_args
        arguments, unknown = parse(words)
        if unknown:
            advice = suggest(unknown[0].partition("=")[0], self._option_string_actions)
            self.error("; ".join(filter(None, [f"{quoted(unknown[0])} is not an option", advice])))
        if sys.platform == "win32":
            from .windows.wildcards import expand_wildcards

            expand_wildcards(arguments)
        return arguments

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}\n  help: see `{self.prog} --help`")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        from ..languages.hot_loops import are_compiled

        print(f"stackdbg {version('stackdbg')} ({'compiled' if are_compiled() else 'interpreted'})")
        parser.exit()


def given_program_options(arguments: argparse.Namespace) -> list[str]:
    """Those of the options given that bear on what a program does."""
    names = ("lang", "input", "set", *every_option())
    return [f"--{name}" for name in names if getattr(arguments, name, None) is not None]
