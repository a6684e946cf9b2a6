"""The BU16501's two register maps."""

RESET = 0x00
OSC = 0x01
LINES_LOW = 0x11
LINES_HIGH = 0x12
PWMSET = 0x20
CLOCK = 0x21
PWM = 0x2D
START = 0x30
CLEAR = 0x31
MAP = 0x7F

CLKIN, CLKOUT, SYNCON, SYNCACT = 0x01, 0x02, 0x04, 0x08
CLOCKS_HZ = (1_200_000, 300_000, 150_000, 37_500)

# Each control register's name, and the bits that are assigned in it.
CONTROL = {
    RESET: ("SFTRST", 0x01),
    OSC: ("OSCEN", 0x08),
    LINES_LOW: ("LED1-8ON", 0xFF),
    LINES_HIGH: ("LED9-16ON", 0xFF),
    PWMSET: ("PWMSET", 0x3F),
    CLOCK: ("CLK", 0xCF),
    PWM: ("PWMEN", 0x04),
    START: ("START", 0x01),
    CLEAR: ("CLRA", 0x01),
    MAP: ("RMCG", 0x01),
}

PATTERN = range(0x01, 0x41)


def dots(register: int) -> tuple[int, int]:
    """The x and y of a pattern register's low nibble. Its high nibble is at y + 1."""
    x, pair = divmod(register - 1, 4)
    return x, 2 * pair


def dot_mask(register: int, width: int, height: int) -> int:
    """The bits of a pattern register that belong to a panel of this size."""
    x, y = dots(register)
    return 0 if x >= width or y >= height else 0xFF if y + 1 < height else 0x0F
