"""Random Back programs. Most phrases leave the stack as deep as they found it, so runs go on."""

from hypothesis import strategies as st

from support.programs.case import Case

WORDS = """\
: twice dup + ;
: none ;
: more twice none 1 + ;
: bump @p read more @p write ;
"""

numbers = st.integers(-9, 99).map(str) | st.sampled_from(
    ["9223372036854775807", "-9223372036854775808", "$ff", "-1"]
)
plain = st.sampled_from(
    [
        "swap",
        "rot",
        "over +",
        "dup drop",
        "twice",
        "more more",
        "bump",
        "local",
        "dup ~x",
        "@x +",
        "dup .",
        "233 emit",
        ", +",
        "dup @p write",
        "@p 1 + read +",
        "@p 3 + read +",
        "2 alloc ~q 7 @q write",
        "@q read + @q 1 + free drop",
        "1 alloc free",
        "0 recv#",
    ]
) | st.builds("{} {}".format, numbers, st.sampled_from("+-*/%"))
reckless = st.sampled_from(
    ["drop drop drop drop", "9 1 send", "-1 emit", "3 exit", "recv", "3 recv#", "@p free"]
)


def phrases(count, own):
    peers = st.integers(0, count - 1)
    simple = st.one_of(
        plain,
        plain,
        st.builds("{} over send".format, peers),
        st.sampled_from([f"{own} 5 send recv +", f"{own} 6 send {own} 7 send 2 recv# + +"]),
    )
    return st.one_of(
        simple,
        simple,
        st.builds("{} 0 do {} loop".format, st.integers(0, 12), simple),
        st.builds("dup 2 % if {} then".format, simple),
        st.builds("3 1 do dup if {} then loop".format, simple),
    )


@st.composite
def programs(draw):
    count = draw(st.integers(1, 4))
    text = [WORDS]
    for own in range(count):
        # Thread 0 makes a block and tells the others where it is.
        shares = " ".join(f"{peer} @p send" for peer in range(1, count))
        lines = draw(st.lists(phrases(count, own), min_size=1, max_size=6))
        if draw(st.integers(0, 3)) == 3:
            lines.insert(draw(st.integers(0, len(lines))), draw(reckless))
        opening = "recv ~p" if own else f"3 alloc ~p {shares}"
        text += [f"t{own} [ : local more ;", f"{opening} 1 2 3 4 ~x 0 ~q", *lines, "]"]
    options = draw(
        st.fixed_dictionaries(
            {}, optional={"quantum": st.integers(1, 9), "seed": st.integers(0, 999)}
        )
    )
    given = draw(st.sampled_from([b"1 -2\n 30 " * 8, b"5\n6", b"7 x", b""]))
    return Case("random.back", "\n".join(text) + "\n", options, given)


TYPED = [
    *("!2 3 +", "!dup .", "!: new 1 + ;", "!5 new", "!: dup 7 ;", "!( nothing )", "!1 0 /"),
    *("!4 ~y @y @x +", "!@y", "!9 ~x", "!3 0 do 1 local drop loop", "!2 alloc ~q", "!bump"),
    *("!0 8 send", "!1 8 send", "!recv", "!2 recv#", "!4 exit", "!frob", "!main [ 1 ]"),
    *("call twice(4)", "call new(1)", "call local(2)", "call none"),
]
