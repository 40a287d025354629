"""@MARK@ It reads a test from standard input, and prints your city."""

import sys

from traffic import LocateCentre  # from traffic.py in this folder

words = iter(sys.stdin.read().split())


def number(what: str, low: int, high: int) -> int:
    word = next(words, "")
    if not (word.isdecimal() and low <= int(word) <= high):
        sys.exit(f"bad input: expected {what}, from {low} to {high}")
    return int(word)


cities = number("N", 1, 1_000_000)
fans = [number("a city's fans", 1, 2_000_000_000) for _ in range(cities)]
ends = [number("a road's city", 0, cities - 1) for _ in range(2 * (cities - 1))]
sys.setrecursionlimit(1_001_000)  # enough for the longest line, and an endless one still stops
print(LocateCentre(cities, fans, ends[0::2], ends[1::2]))
