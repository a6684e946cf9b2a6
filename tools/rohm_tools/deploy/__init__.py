"""Getting the firmware onto a board: `rohm deploy`, `rohm repl` and the mip packages."""
