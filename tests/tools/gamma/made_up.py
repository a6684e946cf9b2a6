"""Made-up panels and tables, and a measure of codes that shares nothing with the product."""

from pathlib import Path

import numpy as np

SAMPLE = Path(__file__).parents[3] / "examples" / "panel.csv"
TAPS = [0, 16, 64, 128, 192, 255]
CODES = [881, 778, 717, 660, 616, 599, 423, 406, 362, 305, 244, 141]
OTHER_CODES = [900, 800, 720, 670, 620, 590, 432, 402, 352, 302, 222, 122]
SIGNAL = np.arange(256) / 255
RAMP_GREYS = np.array([*range(0, 255, 8), 255])


def black_smooth(volts):
    return 0.001 + 1 / (1 + np.exp((3 - volts) / 0.45))


def black_threshold(volts):
    return 0.001 + np.sin(np.pi / 2 * np.clip((volts - 1.2) / 4.3, 0, 1) ** 1.2) ** 2


def white_smooth(volts):
    return 0.002 + 1 / (1 + (volts / 2.3) ** 7)


def white_threshold(volts):
    return black_threshold(6.2 - volts)


PANELS = [black_smooth, black_threshold, white_smooth, white_threshold]


def readings(panel, count=61, noise=0.0, seed=0, top_v=6):
    """Noise is a share of each reading, plus a hundredth of that share of white."""
    volts = np.linspace(0, top_v, count)
    share, fixed = np.random.default_rng(seed).normal(0, noise, (2, count))
    return list(zip(volts, 400 * (panel(volts) * (1 + share) + fixed / 100), strict=True))


def save(rows, header="Volts,Luminance"):
    lines = [header, *(f"{volts:.4f},{luminance:.4f}" for volts, luminance in rows)]
    Path("panel.csv").write_text("\n".join(lines) + "\n")


def save_ramp(luminance, greys=RAMP_GREYS):
    rows = (f"{grey},{value:.4f}\n" for grey, value in zip(greys, luminance, strict=True))
    Path("ramp.csv").write_text("Grey,Luminance\n" + "".join(rows))


def grey_volts(tap_volts, positions=SIGNAL, taps=TAPS):
    """The last axis of `tap_volts` has the taps' cell voltages, darkest first."""
    mixing = [np.interp(positions, positions[taps], one) for one in np.eye(len(taps))]
    return tap_volts @ np.array(mixing)


def lightness(y):
    return np.where(y > 216 / 24389, 116 * np.cbrt(y) - 16, y * 24389 / 27)


def worst_error(panel, tap_volts, response=SIGNAL**2.2, positions=SIGNAL, taps=TAPS):
    """On the true curve, against a target from its darkest to its brightest."""
    span = panel(np.linspace(0, 6, 601))
    target = lightness((span.min() + np.ptp(span) * response) / span.max())
    result = panel(grey_volts(tap_volts, positions, taps))
    return np.abs(lightness(result / span.max()) - target).max(axis=-1)


def cell_volts(panel, codes, vrefin=3.5):
    outer_first = (np.array(codes[:6]) - codes[:5:-1]) / 2 * vrefin / 256
    return outer_first[::-1] if panel(6.0) > panel(0.0) else outer_first
