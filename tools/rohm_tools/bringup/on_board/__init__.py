"""Code that is sent to the board's raw prompt, where all these files share one set of globals.

`bench.py` goes first, and then the file of each chip that the map lists.
"""
