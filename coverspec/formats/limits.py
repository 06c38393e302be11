"""How large an input may be. The public benchmark reaches 872,622 sets and f = 75,355."""

MAX_LINE_LENGTH = 1 << 24
# Sets, vertices and the elements of a static file take memory as soon as they are declared.
MAX_SETS = 10**7
MAX_COUNT = 10**12
MAX_COST_EXPONENT = 30
# Costs become whole numbers over their common denominator, and every sum is that long.
MAX_DENOMINATOR_DIGITS = 1000
