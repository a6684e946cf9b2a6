"""A task in the background fails, and nothing awaits it."""

import asyncio


async def fail():
    raise ValueError("planted")


async def main():
    task = asyncio.create_task(fail())
    await asyncio.sleep(1)
    print("still here", task.done())


asyncio.run(main())
