"""One module a method, with a function of the same name: `name(x, u, *, include=None, period=None) -> Consensus`.

`include` marks the results that carry weight; the others still get a degree of equivalence. A function that also takes
`dof`, `k`, or a key of `evaluation` that its entry in protocol/methods.py lists, is given it.
"""
