"""`rohm wiring`: the circuit that a pin map calls for, as a list and as a drawing."""
