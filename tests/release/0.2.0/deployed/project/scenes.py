def read(path):
    with open(path) as file:
        return [int(word) for word in file.read().split()]
