"""The static half of the adapter contract: a language, and a program loaded in it.

Each class starts with its core. The rest is optional, and grouped by ability (ability_checks.py).
"""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple

from .diagnostics import Diagnostic, LoadError
from .evolution import Evolution
from .findings import Finding
from .host import Host
from .machine import Machine
from .source import Source, Span
from .typed_code import Call, Snippet
from .views import Value

Options = Mapping[str, int | str]
"""The options that the user gave, by name: the language's own, `seed` and `max-steps`.

A recording made under an earlier `Language.revision` gives that as the option `revision`.
"""

TokenKind = Literal[
    "comment",
    "number",
    "string",
    "keyword",
    "builtin",
    "definition",
    "word",
    "variable",
    "bracket",
    "invalid",
]


class Token(NamedTuple):
    """Characters to colour within one line. Lines and columns count from 1."""

    line: int
    column: int
    length: int
    kind: TokenKind


class WordDoc(NamedTuple):
    """`signature` is a stack effect such as `( a b -- sum )`, or an instruction's operands."""

    signature: str
    text: str


class Example(NamedTuple):
    path: str
    title: str


class Option(NamedTuple):
    """A command-line option, `--name`. It is one of `choices`, or else an integer."""

    name: str
    help: str
    choices: tuple[str, ...] = ()
    minimum: int = 0


class Site(NamedTuple):
    """A token that can run, its code address, and the word or routine it belongs to."""

    address: int
    span: Span
    word: str


class Definition(NamedTuple):
    """A word, function or label of the program. `value` is what it means in an expression."""

    name: str
    span: Span
    value: int | None = None


class WholeDefinition(Definition):
    """One that knows its `last_line`. `see` shows any other up to the last `Site` of its word."""

    last_line: int | None

    def __new__(
        cls, name: str, span: Span, value: int | None, last_line: int | None
    ) -> "WholeDefinition":
        definition = super().__new__(cls, name, span, value)
        definition.last_line = last_line
        return definition


class Hint(NamedTuple):
    """A remark to show beside a token, such as where a jump lands (`target`)."""

    span: Span
    text: str
    target: Span | None = None


class Program(ABC):
    """Sources that loaded without error.

    `sources` are all that spans refer to: the user's files first (for one that is not text, a
    listing under the same name), then bundled code, then typed code.
    """

    uses_clock = False
    """True if it reads `Host.clock`, which otherwise stays 0. Typed code may make it so."""
    keeps_step_limit = False
    """True if its machines end at `max-steps` by themselves, so that the debugger sets no limit."""

    def __init__(self, sources: Sequence[Source], warnings: Sequence[Diagnostic] = ()) -> None:
        self.sources = tuple(sources)
        self.warnings = tuple(warnings)

    def source(self, name: str) -> Source | None:
        return next((source for source in self.sources if source.name == name), None)

    @abstractmethod
    def start(self, host: Host) -> Machine:
        """A new machine, before its first step."""

    @abstractmethod
    def sites(self) -> Sequence[Site]:
        """Every token that can run. One token may have several addresses, and where several
        tokens have one, as an expanded word and its body's first do, the one that runs is first."""

    @abstractmethod
    def entries(self, name: str) -> Sequence[int]:
        """The addresses where a breakpoint on a word, function or label stops; none if unknown."""

    def has_address(self, address: int) -> bool:
        """Whether code could ever run at `address`."""
        return any(site.address == address for site in self.sites())

    # Code that takes no steps, and steps that are no token's.

    storing_addresses: Container[int] = range(0)
    """Those of the steps that only store a token in a list, which `next list` passes over."""

    def other_sites(self) -> Sequence[Site]:
        """Addresses that take steps without a token's running, with the text to count them for."""
        return ()

    def dead_code(self) -> Sequence[Span]:
        """Tokens that were given no address, because nothing uses their word."""
        return ()

    # Names and remarks.

    def definitions(self) -> Sequence[Definition]:
        return ()

    def constant(self, name: str) -> int | Value | None:
        """The value of a label, or of a literal such as `TRUE`, in an expression."""
        return next((known.value for known in self.definitions() if known.name == name), None)

    def hints(self) -> Sequence[Hint]:
        return ()

    # Checking.

    def analyse(self) -> Iterable[Finding | None]:
        """What the static checks find: more warnings, each word's signature, and unreachable code.
        A run never asks. If it takes long, yield None every few milliseconds."""
        return ()

    # Evaluating.

    snippets: Sequence[Snippet] = ()
    """The code that has been typed in this run, in order. The debugger keeps it up to date."""
    defines_as_it_runs = False
    """True if a word exists only once the run has come past its definition."""

    def load_typed(self, source: Source, thread: int, earlier: Snippet | None) -> Snippet:
        """Loads code to run in `thread`, which knows the words of the program and of the snippets
        up to `earlier`. Raises `LoadError`.

        Snippets that came after `earlier` have been taken back. It must not know their words, but
        their addresses are not used again. All machines of this program must be able to run it.
        """
        raise NotImplementedError

    def load_call(self, call: Call, name: str, thread: int, earlier: Snippet | None) -> Snippet:
        """Like `load_typed`, for a source of this `name` that makes the call."""
        if call.named:
            advice = f"give the values in order, as in `{call.name}(1, 2)`"
            raise LoadError([Diagnostic("arguments have no names here", None, suggestion=advice)])
        return self.load_typed(Source(name, self.code_for(call)), thread, earlier)

    def code_for(self, call: Call) -> str:
        """Code that pushes the arguments in order, and runs the word. May raise `LoadError`."""
        return " ".join(map(str, [*call.arguments, call.name]))

    def all_sites(self) -> Sequence[Site]:
        return [*self.sites(), *(site for one in self.snippets for site in one.sites)]

    def all_entries(self, name: str) -> Sequence[int]:
        typed = (address for one in self.snippets for address in one.entries.get(name, ()))
        return [*self.entries(name), *typed]

    def all_definitions(self) -> Sequence[Definition]:
        return [*self.definitions(), *(known for one in self.snippets for known in one.definitions)]

    # Memory.

    word_bytes = 8
    """The size of a memory cell."""

    def has_memory(self, address: int) -> bool:
        """Whether a memory cell could ever exist at `address`."""
        return False

    def format_address(self, address: int) -> str:
        return f"x{address:04X}"

    # Lower code.

    def lower_source(self) -> Source | None:
        """What the program runs as, one level down: its bytecode, or the runtime that runs it."""
        return None

    # Forking.

    forks = False
    """True if threads come into being as it runs."""

    # Exploring.

    def shared_addresses(self) -> frozenset[int]:
        """The steps whose order among threads can matter, and all those that can block."""
        return frozenset()


class Language(ABC):
    """An adapter. Name the class in the `stackdbg.languages` entry point, under its `name`.

    Every language is imported just to learn its endings, so import the rest where it is used.
    """

    name: str
    title: str
    endings: tuple[str, ...]
    """In lower case, with the dot. New files get the first."""
    comment: tuple[str, str]
    """What opens a comment, and what closes it (empty if the end of the line does)."""

    @abstractmethod
    def load(self, sources: Sequence[Source], options: Options) -> Program:
        """Raises `LoadError` if the sources have errors."""

    @abstractmethod
    def highlight(self, text: str) -> Iterable[Token]:
        """Colours any text at all, in order."""

    # Help in the IDE.

    def words(self) -> Mapping[str, WordDoc]:
        """The built-in and bundled words."""
        return {}

    def examples(self) -> Sequence[Example]:
        return ()

    # Evaluating. Its programs then need `load_typed`, and its machines `begin_typed`.

    blank: str | None = None
    """A program with nothing to do, for the listener to type into. None if it cannot evaluate."""
    listener_options: Options = MappingProxyType({})
    """The listener's options, unless the user gives others."""
    scratch: str = ""
    """A few lines for a scratch pad to start from."""

    def is_unfinished(self, code: str) -> bool:
        """Whether typed code leaves a definition, bracket or comment open for the next line."""
        return False

    def program_of(self, lines: Sequence[str]) -> str:
        """The text of a program that does what these did, typed in turn into the `blank` one."""
        return "".join(f"{line}\n" for line in lines)

    # Options.

    options: tuple[Option, ...] = ()
    runs_option: str = "runs"
    """If it has an option of this name, `stackdbg run` runs the program that many times, and gives
    each run the `Machine.carry_over` of the one before."""

    def settled(self, options: Options) -> Options:
        """`options` with the defaults filled in, to mean the same to a release with others."""
        return options

    # Several files, and files that are not text.

    several_files: bool = False
    binary_endings: tuple[str, ...] = ()
    """Those of `endings` whose files are not text."""

    def companions(self, path: str) -> Sequence[str]:
        """Where to look for a file that goes with `path`, such as its symbol table. The first
        that exists is loaded too, after the files that the user named."""
        return ()

    # Input.

    reads_keys: bool = False
    """True if programs take each key as it is typed, unechoed, instead of a line at a time."""
    reads_text: bool = False
    """True if programs read text or numbers, so that input from a file or a pipe is given to them
    in UTF-8, without a byte-order mark. Otherwise they get its bytes as they are."""

    # Bundled code.

    def bundled(self, options: Options) -> Sequence[Source]:
        """The prelude, OS or runtime that a load with these options uses."""
        return ()

    def load_with(
        self, sources: Sequence[Source], options: Options, bundled: Sequence[Source]
    ) -> Program:
        """Like `load`, with another release's `bundled` code, which may hold anything at all."""
        return self.load(sources, options)

    # Revisions.

    revision: int = 1
    """Raised whenever a program that loaded before comes to run differently. Recordings keep it,
    and `load` must go on following the rules of each: see `revision_in`."""

    def revision_in(self, options: Options) -> int:
        """The revision of the rules that a load with these options is to follow."""
        return int(options.get("revision", self.revision))

    # Building.

    built_ending: str = ""
    """The usual ending of what `build` makes; empty if there is nothing to build."""
    build_formats: tuple[str, ...] = ()
    """The choices of `build --format`, which `build` is given as the option `format`."""

    def build(self, sources: Sequence[Source], options: Options, path: str) -> Mapping[str, bytes]:
        """The files, by path, that make up the program built as `path`. Raises `LoadError`."""
        return {}

    # Mutating.

    mutates: bool = False
    """True if it has `evolve`."""

    def evolve(self, source: Source, options: Options, seed: int) -> Evolution:
        """Generations of random mutants, the same for the same `seed`. Only if it `mutates`."""
        raise NotImplementedError

    # Exploring.

    def steered(self, options: Options) -> Options | None:
        """`options`, changed so that a thread keeps its turn until it blocks, ends or
        `Machine.schedule` takes it away. None if the schedule cannot be chosen.

        For `stackdbg explore`, which then needs `Program.shared_addresses`,
        `Machine.ready_threads` and `Machine.state_key` too.
        """
        return None
