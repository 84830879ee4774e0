"""The combinators with all their spellings, and what they and the prelude's words do."""

from ..contract.language import WordDoc
from .syntax import ALT, CAT, ERS, IDM, QTE, UQT

_SPELLINGS = {
    CAT: ("cat",),
    ALT: ("alt", "swap", "swp"),
    IDM: ("idm", "dup"),
    QTE: ("qte", "quote", "quo"),
    UQT: ("uqt", "call", "unq"),
    ERS: ("ers", "pop", "del"),
}
COMBINATORS = {spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings}
FIRST_COMBINATORS = {
    spelling: kind
    for spelling, kind in COMBINATORS.items()
    if spelling not in ("swp", "quo", "del")
}
"""Those of revision 1, where the other spellings are undefined words."""

OPERANDS = {CAT: 2, ALT: 2, IDM: 1, QTE: 1, UQT: 1, ERS: 1}
"""How many quotations must stand directly before each combinator."""

_RULES = {
    CAT: WordDoc("( [B] [A] -- [B A] )", "Joins two quotations."),
    ALT: WordDoc("( [B] [A] -- [A] [B] )", "Exchanges two quotations."),
    IDM: WordDoc("( [A] -- [A] [A] )", "Copies a quotation."),
    QTE: WordDoc("( [A] -- [[A]] )", "Wraps a quotation in another."),
    UQT: WordDoc("( [A] -- A )", "Unwraps a quotation, whose terms then run."),
    ERS: WordDoc("( [A] -- )", "Erases a quotation."),
}

WORDS = {
    **{spelling: _RULES[kind] for spelling, kind in COMBINATORS.items()},
    "dip": WordDoc("( [B] [A] -- A [B] )", "Runs A underneath [B]."),
    "cons": WordDoc("( [B] [A] -- [[B] A] )", "Puts [B] at the front of [A]."),
    "sip": WordDoc("( [B] [A] -- [B] A [B] )", "Runs A on [B], then brings [B] back."),
    "take": WordDoc("( [B] [A] -- [A [B]] )", "Puts [B] at the back of [A]."),
    "sip2": WordDoc("( [C] [B] [A] -- [C] [B] A [C] [B] )", "Runs A, then brings both back."),
    "cake": WordDoc("( [B] [A] -- [[B] A] [A [B]] )", "Gives the results of cons and of take."),
    "k": WordDoc("( [B] [A] -- A )", "Erases [B] and runs A."),
    ":=": WordDoc("NAME := TERMS", "Defines NAME for the whole file. The last definition wins."),
    "==": WordDoc("X == Y", "Prints the result of X, and claims that Y equals it."),
}
