"""What the command line and the IDE both say about mutation."""

from random import randrange

from ...languages import Language
from ...languages.contract.ability_checks import MUTATING, titles_supporting
from ...languages.contract.diagnostics import quoted
from ...languages.contract.evolution import Generation
from ...languages.phrases import counted

_SEEDS_TO_PICK_FROM = 100_000


def fresh_seed() -> int:
    return randrange(_SEEDS_TO_PICK_FROM)


def refusal(language: Language) -> str:
    able = " and ".join(titles_supporting(MUTATING))
    return f"`mutate` is for {able} programs, not {language.title}"


def changes_of(generation: Generation) -> str:
    return ", ".join(
        f"{span.line}:{span.column} {quoted(old)} -> {quoted(new)}"
        for span, old, new in generation.changes
    )


def run_of(generation: Generation, most_characters: int | None = None) -> str:
    steps, output = generation.steps, generation.output
    if most_characters and len(output) > most_characters:
        output = output[:most_characters].rpartition(" ")[0] + " …"
    return f"{counted(steps, 'step')}{' (cut short)' * generation.cut_short}, " + (
        f"output: {output}" if output else "no output"
    )


def loss_of(generation: Generation) -> str:
    labels = generation.lost_labels
    return f"lost the label{'s' * (len(labels) > 1)} {', '.join(map(quoted, labels))}"
