NAME = "hall"
