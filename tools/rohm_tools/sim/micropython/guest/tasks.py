"""`_asyncio`, whose built-in queue stamps tasks with the real time. Runs on MicroPython.

The names, and the meanings of `state` and `data`, are those that `asyncio.core` expects.
"""

from time import ticks_diff, ticks_ms  # type: ignore[attr-defined]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class TaskQueue:
    """In order of due time, and of arrival among equals."""

    def __init__(self) -> None:
        self._tasks: list[Task] = []

    def push(self, task: "Task", due_ms: "int | None" = None) -> None:
        task.data = None
        task.ph_key = ticks_ms() if due_ms is None else due_ms
        place = len(self._tasks)
        while place and ticks_diff(self._tasks[place - 1].ph_key, task.ph_key) > 0:
            place -= 1
        self._tasks.insert(place, task)

    def peek(self) -> "Task | None":
        return self._tasks[0] if self._tasks else None

    def pop(self) -> "Task":
        return self._tasks.pop(0)

    def remove(self, task: "Task") -> None:
        if task in self._tasks:
            self._tasks.remove(task)


class Task:
    def __init__(self, coro: "Any", core: "dict[str, Any]") -> None:
        self.coro = coro
        self.ph_key = 0
        # What it waits for, or the exception that it is to get or has ended with.
        self.data: Any = None
        # False or None once done; else True, or the queue or callback that awaits it.
        self.state: Any = True
        self._core = core

    def done(self) -> bool:
        return not self.state

    def cancel(self) -> bool:
        if self.done():
            return False
        if self is self._core["cur_task"]:
            raise RuntimeError("can't cancel self")
        task = self
        while isinstance(task.data, Task):
            task = task.data
        runnable = self._core["_task_queue"]
        (task.data if hasattr(task.data, "remove") else runnable).remove(task)
        runnable.push(task)
        task.data = self._core["CancelledError"]
        return True

    def __iter__(self) -> "Task":
        if self.done():
            self.state = False
        elif self.state is True:
            self.state = TaskQueue()
        elif not isinstance(self.state, TaskQueue):
            raise RuntimeError("can't wait")
        return self

    def __next__(self) -> None:
        if self.done():
            raise self.data
        waiter = self._core["cur_task"]
        self.state.push(waiter)
        waiter.data = self
