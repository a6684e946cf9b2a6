from .dial import MARKS

HOUR = MARKS - 5
