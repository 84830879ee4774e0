"""Random command lines, made from the usage of each command in the table."""

import re
from itertools import islice

from fuzz.mutations import mutated_text, number, numeral

from stackdbg.debugger.commands import COMMANDS
from support.sessions import typed_commands

OPERATORS = "or and == != < <= > >= | & + - * / %".split()
ATOMS = ["step", "thread", "depth", "TRUE", "'a'", r"'\n'", '"[ 1 2 ]"', '"[X]"', "x3000", "#-1"]
ATOMS += ["$stack", "$output", "$result", "[]", "[1, 2, 3]"]
FORMS = ["({})", "not {}", "-{}", "mem[{}]", "stack[{}]"]
FORMS += ["[{}]", "mem[{0}:{0} + 3]", "text({})", "old({})", "signed({})"]
INPUTS = [r"7\n", r"-9223372036854775808\n", r"99999999999999999999 x\n", r"\xff\0", "٣ é", "wasd"]
FAVOURED = {"set": 9, "stepi": 5, "step": 3, "continue": 3, "back": 2, "origin": 3, "break": 2}


def cell(random, session):
    machine = session.machine
    variables = [one for scope in machine.scopes(session.thread) for one in scope.variables]
    named = [one.name for one in [*machine.registers(), *variables] if one.cell]
    kind = random.randrange(7)
    if kind < 2 and named:
        return f"`{random.choice(named)}`"
    if kind < 5 and (regions := machine.regions()):
        _, start, size, *_ = random.choice(regions)
        offset = random.choice([0, size - 1, size, random.randint(0, min(size, 40))])
        return f"mem[{start + random.choice([offset, random.randint(0, size)])}]"
    return random.choice(["top", "top", "stack[1]", "stack[{}]", "mem[{}]"]).format(number(random))


def expression(random, session, depth=2):
    match random.randrange(9 if depth else 6):
        case 0 | 1:
            return numeral(random)
        case 2:
            return str(random.choice([random.randrange(0x10000), random.randrange(0x3000, 0x4000)]))
        case 3:
            return random.choice(ATOMS)
        case 4 | 5:
            return cell(random, session)
        case 6:
            return random.choice(FORMS).format(expression(random, session, depth - 1))
        case _:
            sides = (expression(random, session, depth - 1) for _ in range(2))
            return f" {random.choice(OPERATORS)} ".join(sides)


def place(random, session):
    program = session.program
    sites, definitions = program.all_sites(), program.all_definitions()
    if definitions and random.random() < 0.2:
        return random.choice(definitions).name
    if sites and random.random() < 0.8:
        address, (file, line, column, _), _ = random.choice(sites)
        return random.choice([f"{line}", f"{line}:{column}", f"{file}:{line}", f"*{address}"])
    return random.choice(["{}", "1:{}", "*{}", "x{}"]).format(numeral(random))


def code(random, session):
    """A line of the program itself or of the examples of typed code, perhaps damaged."""
    typed = [one[1:] for one in typed_commands(session.language.name) if one[0] == "!"]
    own = [line for line in session.program.sources[0].lines if line.strip()]
    line = random.choice(random.choice([typed, own]) or ["0"])
    return (
        mutated_text(random, line, random.choice(own or [line])) if random.random() < 0.3 else line
    )


def call(random, session):
    names = [one.name for one in session.program.all_definitions()] or session.language.words()
    forms = ["{}", "{}", "R{}={}", "[ ]", "[A]", "TRUE"]
    arguments = (
        random.choice(forms).format(random.randrange(9), expression(random, session, 0))
        for _ in range(random.randrange(3))
    )
    return f"{random.choice([*names])}({', '.join(arguments)})"


def typed_line(random, session):
    """Mostly typed code, among moves and stops."""
    match random.randrange(8):
        case 0 | 1 | 2:
            return f"eval {code(random, session)}"
        case 3 | 4:
            return f"call {call(random, session)}"
        case 5:
            return random.choice(["undo", "undo", f"break {place(random, session)}"])
        case _:
            return edit_line(random, session)


def _count(random):
    return numeral(random) if random.random() < 0.2 else str(random.choice([1, 1, 2, 3, 9, 60]))


def command_line(random, session):
    """A line that is mostly well formed."""
    weights = [FAVOURED.get(command.name, 1) for command in COMMANDS]
    (command,) = random.choices(COMMANDS, weights)
    parts = {
        "N": lambda: _count(random),
        "T": lambda: numeral(random) if random.random() < 0.2 else str(random.randrange(3)),
        "STEP": lambda: str(random.choice([number(random), random.randrange(3000)])),
        "MARK": lambda: "early",
        "NAME": lambda: random.choice(["early", "dup", "ADD", "step"]),
        "WHERE": lambda: place(random, session),
        "CELL": lambda: cell(random, session),
        "EXPR": lambda: expression(random, session),
        "ADDRESS": lambda: cell(random, session).removeprefix("mem[").removesuffix("]"),
        "CODE": lambda: code(random, session),
        "ARGUMENTS": lambda: expression(random, session),
        "TEXT": lambda: random.choice([*INPUTS, f"{{{expression(random, session)}}} {{{{"]),
    }
    line = re.sub(r"\[(.*?)\]", lambda part: part[1] * (random.random() < 0.4), command.usage)
    line = line.replace("...", "EXPR")
    line = re.sub(r"\S+\|\S+", lambda part: random.choice(part[0].split("|")), line)
    return re.sub("[A-Z]+", lambda part: parts.get(part[0], str)(), line)


def damaged_line(random, session):
    line = command_line(random, session)
    for _ in range(random.randint(1, 3)):
        line = mutated_text(random, line, command_line(random, session))
    return line


def edit_line(random, session):
    """Mostly a `set`, often of a cell that is about to be read, or a short run."""
    if random.random() < 0.45:
        moves = ["stepi", "stepi 7", "stepi 50", "step", "next", "back", "backi 30", "continue"]
        return random.choice([*moves, "origin", "trace 4", "profile", "variables", "frames"])
    effect = session.machine.effect()
    read = [one.key for one in islice(effect.reads if effect else (), 4) if one.kind == "memory"]
    target = f"mem[{random.choice(read)}]" if read and random.random() < 0.5 else None
    target = target or cell(random, session)
    near = f"{cell(random, session)} + {random.randint(-2, 2)}"
    address = target.removeprefix("mem[").removesuffix("]")
    value = random.choice([number(random), random.randrange(0x10000), near, address])
    if random.random() < 0.15:
        values = [value, *(random.randrange(99) for _ in range(random.choice([0, 2, 40])))]
        target = random.choice([target, "$stack"])
        value = f"[{', '.join(map(str, values[random.randrange(2) :]))}]"
    return f"set {target} = {value}"
