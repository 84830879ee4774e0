"""Random Tachyon programs. Most phrases turn the integer on top into another, so runs go on."""

from hypothesis import strategies as st

from support.programs.case import Case

numbers = st.integers(1, 99).map(str) | st.just("9223372036854775807")
simple = st.sampled_from(
    [
        "inc",
        "dec",
        "swap",
        "rot3",
        "over +",
        "dup *",
        "dstk",
        "denv",
        "'x $ +",
        "'x over #",
        "'y over # 'y $ -",
        "[ 1 [ x 'y [ ] ] TRUE ] drop",
        "2 down +",
        "f",
    ]
) | st.builds("{} {}".format, numbers, st.sampled_from(["+", "*", "-", "/", "MOD"]))
tests = st.sampled_from(["TRUE", "dup 9 <=", "dup 3 > NOT", "dup 4 != over 0 >= AND"])


def compound(inner):
    body = st.lists(inner, max_size=3).map(" ".join)
    return st.one_of(
        st.builds("{} [ {} ] [ {} ] if".format, tests, body, body),
        st.builds("begin 'x {} # {} end".format, numbers, body),
        st.builds("begin 'i 2 # [ 'i $ 0 > ] [ {} 'i 'i $ dec # ] while end".format, body),
        st.builds("'g [ {} ] # g".format, body),
    )


phrases = st.recursive(simple, compound, max_leaves=4)
reckless = st.sampled_from(
    ["end", "frob", "x", "TRUE +", "0 /", "'z $", "[ ] [ ] while", "'- [ ] #", "drop " * 5, "1 #"]
)


@st.composite
def programs(draw):
    text = ["'x 1 # 'f [ inc ] #", "'down [ dup 0 == [ ] [ dec down inc ] if ] #", "1 2 3 4"]
    text += draw(st.lists(phrases, min_size=2, max_size=8))
    for phrase in draw(st.lists(reckless, max_size=1)):
        text.insert(len(text) - draw(st.integers(0, 2)), phrase)
    return Case("random.tachyon", "\n".join(text) + "\n")


TYPED = [
    *("!2 3 +", "!dstk", "!'new [ 1 + ] #", "!5 new", "!'f [ dec [ 7 ] drop ] #", "!// nothing"),
    *("![ 1 [ fresh ] ]", "!begin 'x 5 #", "!end", "!2 [ dup 0 > ] [ dec ] while", "!frob", "![ 1"),
    *("call down(2)", "call new(-3)", "call if(TRUE, [ 1 ], [ ])"),
]
