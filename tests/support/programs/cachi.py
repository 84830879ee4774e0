"""Random Cachi-Forth programs: well-formed ones that run on for a while, and mere token soup."""

from hypothesis import strategies as st

from support.programs.case import Case

plain = st.integers(-3, 130).map(str) | st.sampled_from(
    [
        *("+", "-", "*", "/", "dup", "swap", "drop", "bit", "bval", "out", "dup out"),
        *("#p1", "#p2", "#p3", "@f", "@g", "@f:call", "@missing", "@last", "@random", "@time"),
        *("branch2", "branch2", "branch3:split", "branch5", "@random prune", "[", "]", "frob"),
    ]
)
openers = st.sampled_from(["2 loop", "3 loop:turn", "loop", "ifg", "ifl", "3 5 ifg:yes"])


def joined(parts, least=0, most=5):
    return st.lists(parts, min_size=least, max_size=most).map(" ".join)


phrases = st.recursive(
    plain, lambda inner: st.builds("{} {} end".format, openers, joined(inner)), max_leaves=6
)
soup = joined(plain | openers | st.sampled_from(["end", "end", ">f", ">g:named", "prune"]), 0, 40)
well_formed = st.builds(
    ">f {} end\n>g:named {} end\n1 2 3\n{}\n{}\n".format,
    joined(phrases),
    joined(phrases),
    joined(phrases, 2),
    joined(phrases, 2),
)


def programs():
    options = st.fixed_dictionaries(
        {"seed": st.integers(0, 9), "earlier-runs": st.sampled_from(["", "5,200,7;;1;"])}
    )
    return st.builds(Case, st.just("random.cachi"), well_formed | well_formed | soup, options)


TYPED = [
    *("!2 3 +", "!dup out", "!>new #p1 + end", "!5 @new", "!>f bit 7 end @f", "!>note nothing end"),
    *("!branch2 1 @g out", "!0 prune 1", "!2 loop @random branch2", "!frob end"),
    *("call f(1, 2)", "call new(4)", "call dup(200)"),
]
