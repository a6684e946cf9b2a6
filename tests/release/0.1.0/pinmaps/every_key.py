"""A made-up board that uses every key of a pin map that release 0.1.0 knew."""

mcu = "rp2"
SHARED = {"sck": 18, "mosi": 19, "bus_hz": 2_000_000}

leds = {
    "sda": 4, "scl": 5, "reset": 2, "address": 0x53, "unused": (14, 15), "pwm_hz": 2000,
    "all_call": False, "acknowledge": True, "bus_hz": 100_000,
}
pixels = dict(
    SHARED, miso=16, enable=20, fault=21, addresses=(1, 2), riset_kohm=100,
    current_ma=(20, 10, 10), pixel_order="GRB",
)
matrix = [
    {"sda": 4, "scl": 5, "address": 0x75, "reset": 3, "clock": "out", "bus_hz": 100_000},
    dict(
        SHARED, ce=17, reset=22, width=8, height=4, clock="internal", divider=4, sync="low",
        x=16, y=0, rotation=90, mirror=True,
    ),
]
backlight = {
    "enable": 10, "pwm": 12, "fault": 11, "analog": 14, "analog_full_scale_v": 0.75,
    "dimming": "analog", "pwm_hz": 1000,
}
gamma = {
    "sda": 6, "scl": 7, "sel": 8, "enable": 9, "reload": 13, "address": 0x75, "vrefin": 3.3,
    "vcc": 14.0, "eeprom_kbit": 4, "eeprom_slot": 1, "bus_hz": 100_000,
}
