"""Logic-analyser captures: drawn from a simulated board, or replayed into the chip models."""
