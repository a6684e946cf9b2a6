"""What the chips show, in a form that is short to write down."""

SETTLE_MS = 3000  # how the backlight starts is not promised, only where it ends
TABLE = [950, 820, 740, 680, 620, 540, 482, 402, 342, 282, 202, 72]

# Levels, and rows of dots in hex digits, are written without their dark ends.
LOOKS = {
    "leds": lambda board: list(bytes(board.leds.levels).rstrip(b"\0")),
    "pixels": lambda board: list(bytes(board.pixels[0].levels).rstrip(b"\0")),
    "dots": lambda board: [bytes(row).hex()[1::2].rstrip("0") for row in board.matrix.levels],
    "matrix_duty": lambda board: round(63 * board.matrix.duty),
    "backlight": lambda board: round(board.backlight.duty, 3),
    "gamma": lambda board: list(board.gamma.codes),
}


def assert_shows(sim, expected):
    sim.sleep_ms(SETTLE_MS)
    shown = {name: LOOKS[name](sim.board) for name in expected}
    assert shown == expected, f"the chips show {shown}"
