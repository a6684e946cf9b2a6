"""Serves the guest's `time` and `machine` from the same objects as the other runtimes have."""

from collections.abc import Callable, Sequence
from functools import partial
from types import SimpleNamespace
from typing import Any

from rohm_tools.sim.inputs import Inputs
from rohm_tools.sim.machine import machine_module, schedule
from rohm_tools.sim.mcu import Mcu
from rohm_tools.sim.micropython.guest import codec
from rohm_tools.sim.micropython.process import Process, QuickCall
from rohm_tools.sim.micropython.storage import Storage
from rohm_tools.sim.timing import time_module

_IDLE_NS = 50_000_000
_PASSED_ON = (
    AttributeError,
    KeyboardInterrupt,
    NotImplementedError,
    RuntimeError,
    TypeError,
    ValueError,
)


class Hardware:
    """The guest names each object by its place in a list, whose first four are named in link.py.

    `call_back` runs one of the guest's functions, by its key.
    """

    def __init__(
        self,
        mcu: Mcu,
        inputs: Inputs,
        storage: Storage,
        process: Process,
        call_back: Callable[[int], object],
    ) -> None:
        machine, clock = machine_module(mcu, inputs), mcu.clock
        classes = {k: v for k, v in vars(machine).items() if isinstance(v, type)}
        self.constants = {
            name: {
                key: getattr(owner, key) for key in dir(owner) if key.isupper() and key[0] != "_"
            }
            for name, owner in {"": machine, **classes}.items()
        }
        for name in classes:
            self.constants[""].pop(name, None)
        constructors = {name: self._constructor(kind) for name, kind in classes.items()}
        self.kept_error: BaseException = RuntimeError()
        """The last exception that MicroPython has no name for: a Restart, or one from a hook."""
        self._process = process
        self._call_back = call_back
        time = time_module(mcu.clock, micropython=True)
        vars(time).update(mcu.calendar.functions(lambda: True, named=False))
        self._objects: list[Any] = [
            time,
            SimpleNamespace(has=hasattr, **vars(machine) | constructors),
            SimpleNamespace(
                spin=clock.spin,
                schedule=partial(schedule, clock, call_back),
                await_interrupt=lambda ms: (
                    clock.idle(_IDLE_NS) if ms < 0 else clock.wait_us(ms * 1_000, wakeable=True)
                ),
            ),
            storage,
        ]

    def serve_quick(self, call: QuickCall) -> None:
        last = next((arg for arg in reversed(call.args) if not isinstance(arg, int)), b"")
        before = bytes(last)
        try:
            value = getattr(self._objects[call.handle], call.method)(*call.args)
        except BaseException as error:
            self._pass_on(error)
        else:
            self._process.send_quick(value, b"" if last == before else bytes(last))

    def serve(self, coded: Any) -> None:
        handle, method, args, kwargs = codec.decode(coded, self._resolve)
        before = [bytes(arg) if type(arg) is bytearray else None for arg in args]
        try:
            value = getattr(self._objects[handle], method)(*args, **kwargs)
        except BaseException as error:
            self._pass_on(error)
        else:
            result = value, _changed(args, before)
            self._process.send(["return", codec.encode(result, self._refer)])

    def _resolve(self, handle: int) -> Any:
        return self._objects[handle] if handle >= 0 else lambda _: self._call_back(~handle)

    def _refer(self, value: Any) -> int:
        if not any(known is value for known in self._objects):
            self._objects.append(value)
        return next(at for at, known in enumerate(self._objects) if known is value)

    def _constructor(self, kind: type) -> Callable[..., int]:
        def construct(*args: Any, **kwargs: Any) -> int:
            self._objects.append(kind(*args, **kwargs))
            return len(self._objects) - 1

        return construct

    def _pass_on(self, error: BaseException) -> None:
        if isinstance(error, OSError):
            described = ["OSError", error.errno or str(error)]
        elif type(error) in _PASSED_ON:
            described = [type(error).__name__, *map(str, error.args)]
        else:
            self.kept_error, described = error, ["HostError"]
        self._process.send(["raise", described])


def _changed(args: Sequence[Any], before: Sequence[bytes | None]) -> list[tuple[int, bytearray]]:
    return [
        (index, args[index])
        for index, content in enumerate(before)
        if content is not None and args[index] != content
    ]
