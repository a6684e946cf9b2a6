"""What the chip models put out, drawn as text on a terminal or as a film."""
