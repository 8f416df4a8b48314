"""One module a method, with a function of the same name. `include` marks the results that carry weight; the others
still get a degree of equivalence."""
