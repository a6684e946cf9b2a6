"""Joins the RP2040's pins to the board's wires, and the bench's clock to the emulator's."""

from functools import partial

from rp2040py.gpio_pin import FUNCTION_PWM, GPIOPinState
from rp2040py.peripherals.io import GPIO_CTRL_LAST
from rp2040py.sio import GPIO_IN

from rohm_tools.pico.emulator import Emulator
from rohm_tools.pico.pwm import Output, PWMBlock
from rohm_tools.sim.board import Board
from rohm_tools.sim.inputs import CORE_TEMP, Inputs, convert

_IO_BLOCK = 0x40014
_IO_BYTES_PER_PIN = 8
_ADC_SOURCES = (26, 27, 28, 29, CORE_TEMP)
_DRIVEN = {GPIOPinState.LOW: False, GPIOPinState.HIGH: True}


class Pins:
    def __init__(self, emulator: Emulator, board: Board, inputs: Inputs) -> None:
        mcu = emulator.rp2040
        self._emulator = emulator
        self._bench = board.bench
        self._epoch_ns = board.bench.now_ns - emulator.now_ns
        self._gpio = mcu.gpio
        self._wires = [board.wire(number) for number in range(len(mcu.gpio))]
        self._board_pulls = [wire.pull for wire in self._wires]
        self._pwm = PWMBlock(mcu, self._update_pwms)
        self._pwm_outputs: dict[int, Output] = {}
        for number, (pin, wire) in enumerate(zip(self._gpio, self._wires, strict=True)):
            pin.add_listener(partial(self._update, number))
            # Only pin interrupts need these two: a read looks at the wires.
            pin.set_input_value(wire.level)
            wire.listen(pin.set_input_value)
        io = mcu.peripherals[_IO_BLOCK]
        self._write_io, io.write_uint32 = io.write_uint32, self._on_io_write  # type: ignore[method-assign]
        self._read_sio, mcu.sio.read_uint32 = mcu.sio.read_uint32, self._on_sio_read  # type: ignore[method-assign]
        self._inputs, self._adc = inputs, mcu.adc
        self._sample, mcu.adc.on_adc_read = mcu.adc.on_adc_read, self._on_adc_read
        emulator.on_reset.append(self._release)

    def catch_up(self) -> None:
        """Bring the models to the emulator's time."""
        self._bench.advance_to(self._epoch_ns + self._emulator.now_ns)

    def serving(self, function: int, candidates: range) -> int | None:
        """Which of these pins the firmware has given to a peripheral."""
        return next((n for n in candidates if self._gpio[n].function_select == function), None)

    def _on_io_write(self, offset: int, value: int) -> None:
        self._write_io(offset, value)
        # A listener does not hear of a new function that leaves the level as it was.
        if offset <= GPIO_CTRL_LAST:
            self._update(offset // _IO_BYTES_PER_PIN)

    def _on_sio_read(self, offset: int) -> float:
        if offset != GPIO_IN:
            return self._read_sio(offset)
        self.catch_up()
        return sum(wire.level << number for number, wire in enumerate(self._wires))

    def _on_adc_read(self, channel: int) -> None:
        self._adc.channel_values[channel] = convert(self._inputs.volts(_ADC_SOURCES[channel]))
        self._sample(channel)

    def _update(self, number: int, *_states: object) -> None:
        self.catch_up()
        pin, wire = self._gpio[number], self._wires[number]
        if pin.function_select == FUNCTION_PWM:
            self._update_pwm(number)
            return
        # The board's and the chips' resistors are stronger than the pad's own.
        if self._board_pulls[number] is None:
            wire.pull = True if pin.pullup_enabled else None
        wire.drive(self, _DRIVEN.get(pin.value))
        if self._pwm_outputs.pop(number, None):
            wire.stop_pwm()

    def _update_pwms(self) -> None:
        self.catch_up()
        for number in self._pwm_outputs:
            self._update_pwm(number)

    def _update_pwm(self, number: int) -> None:
        wire, output = self._wires[number], self._pwm.output(number)
        if output == self._pwm_outputs.get(number):
            return
        self._pwm_outputs[number] = output
        if output.running:
            wire.pwm(output.frequency_hz, output.duty)
        else:
            # A halted counter leaves the pin wherever the pulse had got to.
            wire.drive(self, output.duty == 1 or (output.duty > 0 and wire.level))
            wire.stop_pwm()

    def _release(self) -> None:
        self._pwm.reset()
        for number in range(len(self._wires)):
            self._update(number)
