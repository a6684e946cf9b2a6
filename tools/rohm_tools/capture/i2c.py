"""A captured I2C bus: the controller's bytes go to the models, and the answers are compared."""

from rohm_tools.capture.findings import Findings
from rohm_tools.models import BD81849Model, Bench, EEPROMModel, I2CBus, Wire
from rohm_tools.models.bench import MS
from rohm_tools.models.i2c_edges import EdgeDecoder
from rohm_tools.models.i2c_target import I2CTarget

# The model writes a page in a typical time, and a real part in anything up to this.
_SLOWEST_WRITE_NS = 10 * MS


class I2CListener(EdgeDecoder):
    """It drives no wire: the capture holds the real chips' side too."""

    def __init__(self, bench: Bench, bus: I2CBus, findings: Findings, sda: bool, scl: bool) -> None:
        super().__init__(bench, bus, Wire(bench, "SDA", sda), Wire(bench, "SCL", scl))
        self._findings = findings
        self._route = bus
        self._chip: I2CTarget | None = None
        self._heard = False
        self._position = self._stray_clocks = 0
        self._pointed: set[I2CTarget] = set()
        # The capture may begin just after a write.
        self._writing_until_ns = bench.now_ns + _SLOWEST_WRITE_NS
        self._gamma = next((t for t in bus.targets if isinstance(t, BD81849Model)), None)
        # The gamma chip reads its EEPROM while it keeps every other controller off `bus`.
        self._load_route = I2CBus(bench, Wire(bench, "SDA"), Wire(bench, "SCL"))
        self._load_route.targets = [t for t in bus.targets if isinstance(t, EEPROMModel)]

    def see(self, sda: bool, scl: bool) -> None:
        """SDA and SCL moving within one sample is a data bit, never a START or a STOP."""
        if not scl:
            self._scl.drive(self, scl)
        self._sda.drive(self, sda)
        if scl:
            self._scl.drive(self, scl)

    def finish(self) -> None:
        self._skip_unfinished(spare_clocks=0)
        if self._active:
            self._findings.note("the capture ends in the middle of an I2C transfer")

    def _measure(self, field: str, since_ns: int) -> None:
        # Around an acknowledge and in a read it is the chip that moves SDA, not the firmware.
        chips_turn = self._reading or not 0 < self._clocks < 8
        if not (chips_turn and field.startswith("data_")):
            super()._measure(field, since_ns)

    def _skip_unfinished(self, spare_clocks: int) -> None:
        if self._active and self._clocks > spare_clocks:
            self._findings.skip("an I2C byte that was cut short", f"{self._byte:0{self._clocks}b}")
        # One rise of SCL is only the bus coming up, or getting ready for a START.
        if self._stray_clocks > 1:
            self._findings.skip("I2C clocks that follow no START", f"{self._stray_clocks} clocks")
        self._stray_clocks = 0

    def _start(self) -> None:
        # A repeated START or a STOP usually has a clock of its own, which carries no bit.
        self._skip_unfinished(spare_clocks=1)
        super()._start()

    def _stop(self) -> None:
        self._skip_unfinished(spare_clocks=1)
        super()._stop()
        self._load_route.stop()
        if isinstance(self._chip, EEPROMModel) and self._heard and self._chip.busy:
            self._writing_until_ns = self._bench.now_ns + _SLOWEST_WRITE_NS
        self._heard = False

    def _on_scl(self, high: bool) -> None:
        self._stray_clocks += high and not self._active
        super()._on_scl(high)

    def _answer(self) -> None:
        if self._addressed and not self._clocks:
            self._judge()  # the high time of a ninth clock

    def _sample(self) -> None:
        """A byte is whole as its ninth clock rises: a STOP or a START may come before the fall."""
        super()._sample()
        if self._clocks < 9:
            return
        if self._period_ns <= 2 * self._bench.slack_ns:
            self._findings.note("SCL has under 3 samples a period, so bits may have been missed")
        self._judge()
        byte, acknowledged = self._byte >> 1, not self._byte & 1
        self._clocks = self._byte = 0
        self._position += 1
        if not self._addressed:
            self._addressed, self._reading, self._position = True, bool(byte & 1), 0
            self._address(byte >> 1, acknowledged)
        elif not self._heard:
            self._findings.skip("an I2C byte after a missing acknowledge", f"{byte:02X}")
        elif self._reading:
            self._read(byte)
            self._heard = acknowledged
        else:
            self._write(byte, acknowledged)

    def _address(self, address: int, real: bool) -> None:
        self._route = self._load_route if self._is_load(address) else self._bus
        chip = self._chip = next((t for t in self._route.targets if t.answers(address)), None)
        if isinstance(chip, EEPROMModel) and real:
            chip.finish_write()
            self._writing_until_ns = 0
        model = self._route.start(address, self._reading, self._frequency_hz())
        # A chip that is strapped never to acknowledge may be listening all the same.
        self._heard = real or any(
            not t.acknowledges and (t is chip or address in t.BROADCAST_ADDRESSES)
            for t in self._route.targets
        )
        if chip is None:
            if real and not model and self._route is self._bus:
                self._findings.note(f"a chip that has no entry or no model answers at {address:#x}")
        elif isinstance(chip, EEPROMModel) and self._bench.now_ns < self._writing_until_ns:
            self._findings.trace(f"{chip.name}: busy")
        else:
            self._compare_acknowledge(chip, "its address", real, model)

    def _is_load(self, address: int) -> bool:
        gamma = self._gamma
        if not (gamma and gamma.leads_bus and address == gamma.eeprom_address):
            return False
        if not self._load_route.targets:
            gamma.forget()
        return True

    def _write(self, byte: int, real: bool) -> None:
        model = self._route.write(byte)
        if self._chip:
            self._pointed.add(self._chip)
            self._compare_acknowledge(self._chip, f"byte {self._position}", real, model)

    def _read(self, real: int) -> None:
        chip = self._chip
        if chip is None:
            return
        if chip not in self._pointed:
            self._findings.skip(f"a read from an unknown place in {chip.name}", f"{real:02X}")
            return
        model = self._route.read(real)
        self._findings.answers += 1
        if real != model:
            text = f"byte {self._position} of a read was {real:02X}, and the model's {model:02X}"
            self._findings.differ(chip.name, text)

    def _compare_acknowledge(self, chip: I2CTarget, what: str, real: bool, model: bool) -> None:
        if not chip.acknowledges:
            return  # the ninth bit is then the controller's to drive
        self._findings.answers += 1
        if real and not model:
            self._findings.differ(chip.name, f"it acknowledged {what}, and the model did not")
        elif model and not real:
            self._findings.differ(chip.name, f"it did not acknowledge {what}, and the model did")
