"""The library's limits. docs/limits.md lists them for users."""

MAX_CITIES = 2**31 - 1
MAX_TOTAL = 2**63 - 1

# Grader text, in bytes after decompression and decoding.
MAX_TOKEN = 64
TEXT_ALLOWANCE = 2**24
TEXT_PER_NUMBER = 128

# Tables: where the header must be, the longest row, and the whole size after decompression.
TABLE_HEAD = 2**20
TABLE_HEAD_LINES = 1000
TABLE_ROW = 2**22
MAX_TABLE = 2**31 - 1

# Each start of a path has a label, so their size grows with the square of its depth.
MAX_STEPS = 1000
MAX_PATH_LABELS = 2**31 - 1  # bytes

# A contestant's output, in bytes.
MAX_OUTPUT = 2**20
