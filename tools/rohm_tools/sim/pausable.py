"""A program that can be paused, so that a test may take turns with it."""

import threading
from collections.abc import Callable

from rohm_tools.models import Bench
from rohm_tools.sim.clock import NEVER_NS, Clock
from rohm_tools.sim.faults import Restart

_STALL_S = 30.0


class _Thread(threading.Thread):
    stands_for: int


def thread_number() -> int:
    """To the library, a paused program and the test that takes turns with it are one thread."""
    thread = threading.current_thread()
    return thread.stands_for if isinstance(thread, _Thread) else threading.get_ident()


class Pausable:
    """It has a thread only to keep its place: it runs while its caller waits, and never else."""

    def __init__(self, program: Callable[[], None], clock: Clock, bench: Bench) -> None:
        self.ended = False
        self._program = program
        self._clock = clock
        self._bench = bench
        self._error: BaseException | None = None
        self._stopping = False
        self._its_turn = threading.Semaphore(0)
        self._our_turn = threading.Semaphore(0)
        self._thread = _Thread(target=self._run, name="simulated program", daemon=True)
        self._thread.stands_for = thread_number()
        self._thread.start()

    @property
    def paused(self) -> bool:
        return not self.ended and threading.current_thread() is not self._thread

    def run_until(self, time_ns: int) -> None:
        """Returns sooner if the program ends, and raises what it raises."""
        self._clock.deadline_ns, self._clock.on_deadline = time_ns, self._pause
        self._its_turn.release()
        try:
            self._wait_for_our_turn()
        finally:
            self._clock.deadline_ns = NEVER_NS
        error, self._error = self._error, None
        if error:
            raise error

    def stop(self) -> None:
        """As a reset would: whatever the program does to clean up reaches no chip."""
        if self.paused:
            was_halted, self._clock.halted, self._stopping = self._clock.halted, True, True
            self._its_turn.release()
            self._thread.join(_STALL_S)
            self._clock.halted = was_halted

    def _wait_for_our_turn(self) -> None:
        seen_ns = self._bench.now_ns
        while not self._our_turn.acquire(timeout=_STALL_S):
            if seen_ns == self._bench.now_ns:
                raise TimeoutError(
                    f"the program took no simulated time in {_STALL_S:g} s of real time: "
                    "put a sleep in its loop"
                )
            seen_ns = self._bench.now_ns

    def _run(self) -> None:
        self._its_turn.acquire()
        try:
            self._program()
        except BaseException as error:
            self._error = error
        self.ended = True
        self._our_turn.release()

    def _pause(self) -> None:
        self._our_turn.release()
        self._its_turn.acquire()
        if self._stopping:
            raise Restart
