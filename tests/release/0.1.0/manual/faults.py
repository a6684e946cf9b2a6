def frame(level):
    try:
        leds.fill(level)
    except OSError as error:  # it stays pending, and the next show() sends it
        print(error)


frame(40)
for news in rig.poll():
    print(news)  # such as "leds: state lost and restored"
