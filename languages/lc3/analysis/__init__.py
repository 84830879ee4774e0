"""The LC-3's static checks. See docs/checks.md.

`routine` follows every path through one routine, with what `state` can tell of the registers, and
`flow` does that for the whole program. `returns`, `paths` and `operands` then look for mistakes.
"""
