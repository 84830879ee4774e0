"""Random caique programs. They are short, as a term takes dozens of steps on the LC-3."""

from hypothesis import strategies as st

from support.programs.case import Case

reducing = st.sampled_from(
    ["idm", "qte", "alt", "dup cat", "[C] cat", "idm ers", "qte uqt", "[] swap cat", "f"]
)
reckless = st.sampled_from(
    ["A", "cat", "uqt", "call", "pop", "unq", "dip", "cons", "sip", "take", "k", "cake", "g"]
)
terms = st.recursive(
    st.one_of(reducing, reducing, reckless),
    lambda inner: st.builds(
        "[{}]{}".format,
        st.lists(inner, max_size=3).map(" ".join),
        st.sampled_from(["", " uqt", " dip", " idm cat uqt"]),
    ),
    max_leaves=4,
)
sequences = st.lists(terms, min_size=1, max_size=5).map(" ".join)


@st.composite
def texts(draw):
    """Some never end, and some make false claims."""
    lines = ["f := qte alt", f"g := {draw(sequences)}"]
    for _ in range(draw(st.integers(1, 3))):
        side = f"[B] [A] {draw(sequences)}"
        claim = draw(st.sampled_from(["", "", "", f"\n== [] uqt {side}", " == [A]"]))
        lines.append(side + claim)
    return "\n".join(lines) + "\n"


def programs():
    engines = st.sampled_from([{"engine": "lc3"}, {"engine": "rewrite"}])
    return st.builds(Case, st.just("random.caique"), texts(), engines)


TYPED = [
    *("![A] [B] swap", "!dup qte cat", "!call", "!Z [Y] take", "!new := qte f", "![C] new"),
    *("!dup := [D]", "![A] qte qte call g", "!# nothing", "!loop := loop\nloop", "![open"),
    *("![A] f == [A] f", "![A] == [B]", "call swap([A], [B C])", "call dip([A], [dup])", "call f"),
]
