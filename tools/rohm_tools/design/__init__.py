"""`rohm design`: the datasheets' arithmetic, one module a chip, each result beside its limit."""
