def frame(level):
    try:
        leds.fill(level)
    except OSError as error:  # the change stays pending, and the next show() sends it
        print(error)


frame(40)
for fault in rig.poll():
    print(fault)  # such as "leds: state lost and restored"
