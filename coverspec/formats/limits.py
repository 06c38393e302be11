"""How large an input may be. The public benchmark reaches 872,622 sets and f = 75,355."""

MAX_LINE_LENGTH = 1 << 24
# The characters of a file that is parsed in one piece.
MAX_DOCUMENT_LENGTH = 1 << 26
# Blank and comment lines, beyond ten for each other line. Compressed, millions take no room.
MAX_IDLE_LINES = 10**6
MAX_SETS = 10**7
# Past these, what is declared but never used is left out. A checked run takes about 4 kB a vertex.
MAX_UNUSED_SETS = 10**6
MAX_UNUSED_VERTICES = 10**5
MAX_COUNT = 10**12
MAX_COST_EXPONENT = 30
# Costs become whole numbers over their common denominator, and every sum is that long.
MAX_DENOMINATOR_DIGITS = 1000
