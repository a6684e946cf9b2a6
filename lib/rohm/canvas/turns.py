"""One turn on several buses at once."""

from micropython import const

from rohm.hal.bus import Turn

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.hal.bus import Job


def _nothing() -> None:
    """A job, run for the sake of those that wait behind it."""


class JointTurn(Turn):
    """A job starts only when every bus is free, so chips on different buses keep their order."""

    def __init__(self, turns: "set[Turn]") -> None:
        super().__init__()
        self._turns = [(turn, self._retry_on(turn)) for turn in turns]

    def run(self, job: "Job") -> None:
        """Do the job now, or as soon as the buses are free."""
        for turn, retry in self._turns:
            if turn.taken:
                if job not in self._waiting:
                    self._waiting.append(job)
                turn.run(retry)
                return
        try:
            for turn, _ in self._turns:
                turn.taken = True
            Turn.run(self, job)
        finally:
            for turn, _ in self._turns:
                turn.taken = False
            for turn, _ in self._turns:
                turn.run(_nothing)

    def _retry_on(self, turn: Turn) -> "Job":
        def retry() -> None:
            turn.taken = False  # it is held for this job alone
            self.run(_nothing)

        return retry
