"""The hot loops: in Python, a loop over a frame takes longer than sending the frame.

Each module is plain Python, and has a twin in machine code whose name ends in `_viper`. The two
give the same results. Import the twin first, and fall back on any exception: each runtime has its
own way of refusing viper. A twin takes its bounds from the buffers themselves.
"""


class _Slices:
    def __getitem__(self, part: slice) -> slice:
        return part


# `buffer[WHOLE] = data` copies a block without the heap that a new slice would take.
WHOLE = _Slices()[:]
