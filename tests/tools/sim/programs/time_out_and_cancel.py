"""A wait that times out, then a task that is cancelled."""

import asyncio


async def main():
    try:
        await asyncio.wait_for(asyncio.Event().wait(), 1)
    except asyncio.TimeoutError:
        print("late")
    task = asyncio.create_task(asyncio.Event().wait())
    await asyncio.sleep(1)
    task.cancel()
    try:
        await task
    except asyncio.CancelledError:
        print("cancelled")


asyncio.run(main())
