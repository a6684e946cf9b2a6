"""An object with each special method that a proxy passes on."""


class Box:
    def __init__(self):
        self.items = [1, 2, 3]

    def __getitem__(self, key):
        return self.items[key]

    def __setitem__(self, key, value):
        self.items[key] = value

    def __len__(self):
        return len(self.items)

    def __repr__(self):
        return "a box"

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.closed = True


box = Box()
