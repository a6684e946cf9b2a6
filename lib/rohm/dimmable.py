"""The `brightness` of a whole chip."""

from rohm.checks import number


class Dimmable:
    """Keeps brightness as an integer step too, so that a fade needs no float.

    A subclass takes both in `_dim(step, brightness)`.
    """

    _STEPS: int
    _step: int
    _brightness: "float | None"  # as it was set; None when the step was set instead

    @property
    def brightness(self) -> float:
        """From 0, dark, to 1."""
        return self._step / self._STEPS if self._brightness is None else self._brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        self._dim(self._to_step(brightness), brightness)  # type: ignore[attr-defined]

    def _to_step(self, brightness: float) -> int:
        number("brightness", brightness, 0, 1)
        return round(brightness * self._STEPS) or int(brightness > 0)
