pixels = {"sck": 18, "mosi": 19, "enable": 20, "current_ma": 5}
