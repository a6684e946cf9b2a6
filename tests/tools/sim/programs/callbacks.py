"""Prints what timers, pin interrupts and the scheduler do. The same text must come from a Pico."""

import asyncio
import time

import machine
import micropython
from machine import ADC, Pin, SoftSPI, Timer

heard = []
start_ms = 0


def scene(title):
    global start_ms
    heard.clear()
    print("#", title)
    start_ms = time.ticks_ms()


def now():
    """To the nearest 50 ms, since Python takes time on a board."""
    return (time.ticks_diff(time.ticks_ms(), start_ms) + 25) // 50 * 50


def settle():
    """The firmware runs only one waiting callback each time that it looks."""
    for _ in range(10):
        time.sleep_ms(1)


def note(_):
    heard.append(now())


def fail(_):
    heard.append(now())
    raise ValueError("planted")


def refusal(action):
    try:
        action()
    except (ValueError, TypeError, RuntimeError) as error:
        print(type(error).__name__, "" if isinstance(error, TypeError) else error)


scene("a periodic timer runs inside a sleep, and a one-shot once")
timer = Timer(freq=10, callback=note)
once = Timer(-1, mode=Timer.ONE_SHOT, period=250, callback=lambda t: heard.append(t is once))
time.sleep_ms(350)
timer.deinit()
time.sleep_ms(200)
print(heard, now())

scene("an exception is printed, and the timer goes on")
timer.init(period=100, callback=fail)
time.sleep_ms(250)
timer.deinit()
print(heard)

scene("a callback is not interrupted by another, and stretches a sleep")
timer.init(mode=Timer.ONE_SHOT, period=50, callback=lambda _: time.sleep_ms(200))
once.init(mode=Timer.ONE_SHOT, period=100, callback=note)
time.sleep_ms(150)
settle()
print(heard, now())

scene("eight callbacks wait, and the rest are lost")
timer.init(period=20, callback=note)
micropython.schedule(lambda _: (time.sleep_ms(300), timer.deinit()), None)
settle()
print(len(heard))


def overfill(_):
    for number in range(20):
        micropython.schedule(heard.append, number)


scene("schedule() refuses a ninth")
micropython.schedule(lambda _: refusal(lambda: overfill(None)), None)
settle()
print(heard)

scene("a loop that only spins sees its timer")
timer.init(mode=Timer.ONE_SHOT, period=50, callback=note)
while not heard:
    pass
print(heard)

scene("a pin hears its own edges")
pin = Pin(22, Pin.OUT, value=0)
for trigger in (Pin.IRQ_RISING, Pin.IRQ_FALLING, Pin.IRQ_RISING | Pin.IRQ_FALLING):
    pin.irq(lambda p: heard.append((p == Pin(22), p.value(), p.irq().flags())), trigger)
    for _ in range(2):
        pin.toggle()
        settle()
pin.irq(None)
pin.toggle()
time.sleep_ms(5)
print(heard)

scene("disable_irq() holds an edge back, and two are one")
pin.irq(heard.append, Pin.IRQ_FALLING)
outer = machine.disable_irq()
for level in (0, 1, 0):
    machine.enable_irq(machine.disable_irq())
    pin.value(level)
held = len(heard)
machine.enable_irq(outer)
time.sleep_ms(5)
print(held, len(heard))

scene("a hard handler interrupts a soft one, and can schedule")
seen = [None]


def hard(p):
    seen[0] = p.irq().flags()
    micropython.schedule(later, 1)


def later(_):
    heard.append("scheduled")


def soft(_):
    pin.on()
    time.sleep_ms(5)
    heard.append(seen[0])


pin.irq(hard, Pin.IRQ_RISING, hard=True)
micropython.schedule(soft, None)
settle()
print(heard)

scene("a hard handler that fails is turned off")
planted = ValueError("planted")


def fail_hard(_):
    raise planted


pin.irq(fail_hard, hard=True)
for _ in range(3):
    pin.toggle()
    time.sleep_ms(5)

scene("a timer wakes a task")


async def main():
    flag = asyncio.ThreadSafeFlag()
    timer.init(period=200, callback=lambda _: flag.set())
    for _ in range(2):
        await flag.wait()
        note(None)
    try:
        await asyncio.wait_for_ms(flag.wait(), 100)
    except asyncio.TimeoutError:
        note(None)
    timer.deinit()


async def early():
    await asyncio.sleep_ms(100)
    note(None)


asyncio.create_task(early())  # noqa: RUF006
asyncio.run(main())
print(heard)

scene("idle() is short")
machine.idle()
print(now())

scene("names, and what is refused")
print(Pin("LED", Pin.OUT), Pin("GP15", Pin.IN, Pin.PULL_UP), Pin(4) == Pin.board.GP4)
print(ADC(26).read_u16(), ADC(1).read_u16(), ADC(Pin(28)).read_u16(), ADC(4).read_u16())
print(SoftSPI(sck=Pin(0), mosi=Pin(1), miso=Pin(17)).read(2), machine.freq())
refusal(lambda: Pin("SMOKE"))
refusal(lambda: Timer(0))
refusal(lambda: Timer(period=0.5))
refusal(lambda: ADC(15))
refusal(lambda: SoftSPI(sck=Pin(0), mosi=Pin(1)))
