"""`stackdbg mutate`: a program's descendant on stdout, and its line of descent on stderr."""

import sys
from argparse import Namespace

from ...debugger.analysis.mutation import changes_of, fresh_seed, loss_of, refusal, run_of
from ...languages import Option, Source
from ...languages.contract.ability_checks import MUTATING, supports
from ...languages.contract.evolution import CannotMutate, Generation
from ...languages.contract.options import option_value
from ..arguments import Parser
from ..exits import Failure, UsageError
from ..loading import read_request
from ..streams import is_terminal
from ..terminal import Painter, complain

_GENERATIONS = Option("generations", "mutate N times in a row (default: 1)", minimum=1)
_GAVE_UP = 1


def configure(parser: Parser) -> None:
    parser.add_program_arguments()
    parser.add_argument("--generations", metavar="N", default="1", help=_GENERATIONS.help)


def execute(arguments: Namespace) -> int:
    wanted = int(option_value(_GENERATIONS, arguments.generations))
    language, sources, options = read_request(arguments.files, arguments)
    if not supports(language, MUTATING):
        raise UsageError(refusal(language))
    if language.runs_option in options:
        raise UsageError("`mutate` runs each program once; for more mutants, use --generations")
    if "seed" not in options:
        options = {**options, "seed": fresh_seed()}
        complain(f"note: picked a seed; --seed {options['seed']} gives this result again")
    last = sources[0]
    try:
        generations = filter(None, language.evolve(last, options, int(options["seed"])))
        for number, generation in zip(range(wanted + 1), generations, strict=False):
            last = generation.source
            _describe(number, generation)
    except CannotMutate as reason:
        raise Failure(f"{last.name}: error: {reason}", _GAVE_UP) from None
    finally:  # Ctrl+C, too, leaves what has evolved so far.
        _print_program(last)
    return 0


def _describe(number: int, generation: Generation) -> None:
    paint = Painter(sys.stderr)
    heading = paint(f"generation {number}:", "strong")
    changes = paint(changes_of(generation) or "the program as given")
    print(f"{heading} {changes}\n  {run_of(generation)}", file=sys.stderr, flush=True)
    if generation.lost_labels:
        complain(f"note: generation {number} {loss_of(generation)}, so evolution stops")


def _print_program(source: Source) -> None:
    if is_terminal(sys.stdout):
        print(Painter(sys.stdout)(source.text.removesuffix("\n")), flush=True)
    else:
        sys.stdout.buffer.write(source.encode())
        sys.stdout.buffer.flush()
