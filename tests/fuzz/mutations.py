"""Seeded changes to text, bytes and JSON."""

import json
import re

LIMITS = [
    sign * (2**bits + near)
    for bits in (0, 4, 5, 7, 8, 15, 16, 20, 24, 31, 32, 53, 61, 62, 63, 64)
    for near in (-1, 0, 1)
    for sign in (1, 1, -1)
]
ODD_NUMBERS = [
    *"-0 +1 --1 007 1_0 1,000 1e9 1.5 0x x- #- x-8000 xFFFF x10000 xFE00 b101 0b1 nan".split(),
    *"٣ ² ① ３ ½ 𝟙 1٣ x٣ #٣ R٣ R² -²".split(),
    "9" * 30,
    "9" * 5000,
    "0" * 5000 + "1",
    "x" + "F" * 5000,
]
ODD_CHARACTERS = [
    *"\0\t\n\r\v\f\x1b\x1c\x7f\x85\xa0\u0301\u200b\u2028\u202e\u3000\ufeffßİıſK漢😀",
    *"\"'`\\()[]{}:;,#@~$%*-=.",
]


def number(random):
    return random.choice(LIMITS) if random.random() < 0.6 else random.randrange(-2, 20)


def numeral(random):
    return random.choice(ODD_NUMBERS) if random.random() < 0.2 else str(number(random))


def _rearranged(random, parts, others):
    """`parts` with a run dropped, repeated, moved or cut off, or with some of `others`."""
    parts = list(parts)
    start = random.randint(0, len(parts))
    run = slice(start, start + random.choice([1, 1, 1, 2, 5]))
    match random.randrange(8):
        case 0:
            del parts[run]
        case 1:
            parts[run] *= random.choice([2, 2, 3, 40, 300])
        case 2:
            moved, parts[run] = parts[run], []
            to = random.randint(0, len(parts))
            parts[to:to] = moved
        case 3:
            del parts[start:]
        case 4 | 5:
            parts[run] = [random.choice(others)]
        case _:
            at = random.randrange(len(others))
            parts[start:start] = others[at : at + random.choice([1, 1, 3, 8])]
    return parts


def _tokens(text):
    return re.findall(r"\S+\s*", text) or [" "]


def mutated_text(random, text, donor):
    """One change to a number, token, line or character. New material comes from `donor`."""
    kind = random.randrange(10)
    if kind < 3 and (numbers := list(re.finditer(r"-?[0-9]+", text))):
        start, end = random.choice(numbers).span()
        return text[:start] + numeral(random) + text[end:]
    if kind < 7:
        return "".join(_rearranged(random, _tokens(text), [*_tokens(donor), numeral(random) + " "]))
    if kind < 9:
        return "\n".join(_rearranged(random, text.split("\n"), donor.split("\n")))
    return "".join(_rearranged(random, text, ODD_CHARACTERS))


def mutated_bytes(random, data):
    if random.random() < 0.4:
        return bytes(_rearranged(random, data, b"\0\0\1\x30\x80\xfd\xfe\xff\xff"))
    at = random.randint(0, len(data))
    return data[:at] + random.randbytes(1) + data[at + 1 :]


def mutated_file(random, data, donor):
    """Mostly a change to the text; now and then to its bytes or its encoding."""
    if random.random() < 0.08:
        return mutated_bytes(random, data)
    text = mutated_text(random, data.decode(errors="replace"), donor.decode(errors="replace"))
    return text.encode("utf-16" if random.random() < 0.02 else "utf-8")


def mutated_suite(random, data, donor):
    """Mostly inside one of its strings, since most other changes leave no TOML."""
    text, others = (one.decode(errors="replace") for one in (data, donor))
    strings, donors = (list(re.finditer(r'(?<=[ \[]")[^"\n]+(?=")', one)) for one in (text, others))
    if not (strings and donors) or random.random() < 0.4:
        return mutated_file(random, data, donor)
    old, other = random.choice(strings), random.choice(donors)[0]
    new = other if random.random() < 0.3 else mutated_text(random, old[0], other)
    escaped = json.dumps(new, ensure_ascii=False)[1:-1]
    return (text[: old.start()] + escaped + text[old.end() :]).encode()


def mutated_json(random, value):
    """`value` with one part changed, removed or of another type."""
    if isinstance(value, dict | list) and value and random.random() < 0.93:
        value = value.copy()
        key = random.choice(list(value) if isinstance(value, dict) else range(len(value)))
        if random.random() < 0.1:
            del value[key]
        else:
            value[key] = mutated_json(random, value[key])
        return value
    if isinstance(value, str) and random.random() < 0.8:
        return mutated_text(random, value, value)
    if isinstance(value, int) and random.random() < 0.8:
        return random.choice([value - 1, value + 1, number(random)])
    return random.choice([None, True, 0, 1.5, "", "\ud800", [], [[]], {}, number(random)])
