try:
    import network

    online = network.WLAN(network.STA_IF).isconnected()
except ImportError:  # a Pico with no radio
    online = False
