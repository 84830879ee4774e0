"""Random Ivth programs. Most phrases leave the stack as deep as they found it, so runs go on."""

from hypothesis import strategies as st

from support.programs.case import Case

NAMES = ["f", "g", "h"]

numbers = st.integers(-9, 99).map(str) | st.sampled_from(["2147483647", "-2147483648", "0x41"])
balanced = st.sampled_from(
    [
        "swap",
        "rot",
        "dup +",
        "dup nor",
        "3 alt",
        "1 alt",
        "1 copy",
        "3 copy + +",
        "70 copy 70 alt " + "+ " * 69,
        "dup .n",
        "233 .c",
        "10 .c",
        ".s",
        "dup 0br 2 1 +",
        *NAMES,
    ]
) | st.builds("{} {}".format, numbers, st.sampled_from(["+", "nor", "swap drop"]))
reckless = st.sampled_from(
    ["drop drop", "+", ".c", "9 alt", "-1 alt", "frob", "0 0br 2", "0 0br -99", "4294967296"]
)


def loop(turns, phrase):
    """The counter stays on top; the phrase works on three values of its own."""
    body = f"5 6 7 {phrase} drop drop drop -1 + dup 0br 3 0 0br"
    return f"{turns} {body} {-len(body.split()) - 1} drop"


def definition(name, phrases):
    """Calls only names later in NAMES, so it never recurses."""
    earlier = NAMES[: NAMES.index(name) + 1]
    return f": {name} {' '.join(phrase for phrase in phrases if phrase not in earlier)} ;"


loops = st.builds(loop, st.integers(1, 5), balanced)
definitions = st.builds(definition, st.sampled_from(NAMES), st.lists(balanced | loops, max_size=4))
lines = st.one_of(
    st.lists(balanced, min_size=1, max_size=4).map(" ".join),
    loops,
    definitions,
    numbers,
    st.sampled_from(
        [
            "(* a comment *)",
            ": 7 8 ;",
            ": swap 2 alt 1 + ;",
            "0 0br 5 : f 1 + ;",
            ": down ;\n: down dup 0br 9 -1 + down 1 + ;\n4 down",
        ]
    ),
)


@st.composite
def programs(draw):
    text = [
        draw(st.builds(definition, st.just(name), st.lists(balanced, max_size=3))) for name in NAMES
    ]
    text.reverse()
    text.append("1 2 3 4")
    text += draw(st.lists(lines, min_size=3, max_size=10))
    for phrase in draw(st.lists(reckless, max_size=1)):
        text.insert(len(text) - draw(st.integers(0, 2)), phrase)
    return Case("random.ivth", "\n".join(text) + "\n")


TYPED = [
    *("!2 3 +", "!dup .n", "!: new 1 + ;", "!5 new", "!: dup 7 ;", "!(* nothing *)", "!0 0br -2"),
    *("!frob", "!: open", "call dup(4)", "call new(1)", "call nor(1, -2)"),
]
