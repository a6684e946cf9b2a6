from rohm.rig import Rig

rig = Rig("pico")  # or Rig() for pinmap.py or this board's map, or Rig({...})
rig.leds.fill(10)
for fault in rig.poll():
    print(fault)
