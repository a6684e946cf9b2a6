"""Three tasks that would take hours in real time."""

import asyncio


async def say(word, seconds):
    await asyncio.sleep(seconds)
    print(word)


async def main():
    asyncio.create_task(say("never", 9000))  # noqa: RUF006
    await asyncio.gather(say("late", 3600), say("soon", 60))


asyncio.run(main())
