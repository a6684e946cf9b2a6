"""`rohm demo`: a program on the simulated board, drawn from what the chip models put out."""
