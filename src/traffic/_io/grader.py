"""The IOI grader format: N, then each city's fans, then each road's two cities."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from traffic import _text, _validate
from traffic._adapters import Parts
from traffic._errors import FormatError, TrafficError, counted, quoted
from traffic._io import files, unicode
from traffic._limits import MAX_CITIES, MAX_TOKEN, MAX_TOTAL
from traffic._network import Network, assemble, parts_of
from traffic._types import Ints
from traffic._weights import Weights

_BATCH = 2**16  # numbers at a time; even, so that no road straddles two batches
_NOT_SPACE = bytes(set(range(256)) - set(b" \t\n\v\f\r"))


def read_network(path_or_file: files.File, *, one_based: bool = False) -> Network:
    """Read a grader file, which may be gzipped. With `one_based`, the cities are 1 to N.

    Raises:
        FormatError: the text is not in the format, or an id is out of range.
        OSError: the file cannot be opened.

    >>> import io
    >>> read_network(io.StringIO("2  10 20  0 1"))
    <Network: 2 cities, 1 road>
    """
    name = files.name_of(path_or_file)
    reader = _Reader(unicode.plain_text(files.chunks(path_or_file), name), name, int(one_based))
    return assemble(reader.network())


class _Reader:
    def __init__(self, chunks: Iterator[bytes], name: str, first: int) -> None:
        self.texts, self.name, self.first = _whole_tokens(chunks), name, first
        self.scanner = _text.Scanner()
        self.cities = 0

    def network(self) -> Parts:
        header = np.empty(1, np.int64)
        self.fill(header, 1, MAX_CITIES)
        cities = self.cities = int(header[0]) + 1

        # The header is only a claim: memory grows with the fans that have really come.
        fans = np.empty(0, np.int64)
        while (filled := len(fans)) < cities:
            grown = np.empty(min(cities, max(_BATCH, 16 * filled)), np.int64)
            grown[:filled] = fans
            fans = grown
            self.fill(fans[filled:], 0, MAX_TOTAL, summed=True)

        roads = np.empty((2, cities - 1), np.int64)
        batch = np.empty(min(_BATCH, roads.size), np.int64)
        for start in range(0, cities - 1, _BATCH // 2):
            ends = batch[: 2 * (cities - 1 - start)]
            self.fill(ends, self.first, self.first + cities - 1)
            roads[:, start : start + _BATCH // 2] = ends.reshape(-1, 2).T

        if self.advance(header, 1, 0):  # no number is in this range, so any token is a fault
            raise self.fault()
        return Parts(Weights(fans), roads[0], roads[1], range(self.first, self.first + cities))

    def fill(self, out: Ints, low: int, high: int, summed: bool = False) -> None:
        wanted = self.scanner.numbers + len(out)
        if self.advance(out, low, high, summed):
            raise self.fault()
        if self.scanner.numbers == 0:
            raise FormatError(f"{self.name}, line 1: the file is empty; it should start with N")
        if self.scanner.numbers < wanted:
            raise self.error(f"the file ends before {self.expected()}. {self.needs()}")

    def advance(self, out: Ints, low: int, high: int, summed: bool = False) -> bool:
        """Scan until `out` is full or the text ends. Returns whether a fault stopped it."""
        while True:
            out = out[self.scanner.scan(out, low, high, summed) :]
            if self.scanner.fault or not len(out):
                return bool(self.scanner.fault)
            text = next(self.texts, None)
            if text is None:
                return False
            self.scanner.feed(text)

    def expected(self) -> str:
        index = self.scanner.numbers - 1
        if index < 0:
            return "N, the number of cities"
        if index < self.cities:
            return f"the fans of city {index + self.first}"
        road, end = divmod(index - self.cities, 2)
        return f"the {('first', 'second')[end]} city of road {road}"

    def needs(self) -> str:
        return f"With N = {self.cities} it needs {counted(3 * self.cities - 1, 'number')}."

    def error(self, cause: str) -> FormatError:
        return FormatError(f"{self.name}, line {self.scanner.line}: {cause}")

    def fault(self) -> FormatError:
        scanner = self.scanner
        if scanner.fault == "padding":
            return self.error("the file has far more blank space than numbers")
        if scanner.fault == "total":
            return self.error(f"{self.expected()} take the total past 2**63 - 1")
        token = scanner.text[scanner.position :][: MAX_TOKEN + 1].split()[0]
        shown = quoted(token.decode("utf-8", "backslashreplace"))
        if self.cities and scanner.numbers == 3 * self.cities - 1:
            return self.error(f"found {shown} after the end of the network. {self.needs()}")
        found = f"expected {self.expected()}, but found {shown}"
        if b"\0" in token:
            return self.error(f"{found}. This looks like a binary file.")
        if len(token) > MAX_TOKEN:
            return self.error(f"{found}, which is longer than {MAX_TOKEN} characters")
        if not re.fullmatch(rb"\+?\d+|-0*[1-9]\d*", token):
            return self.error(f"{found}. Write whole numbers in plain digits, with blanks between.")
        return self.error(self.out_of_range(int(token)))

    def out_of_range(self, value: int) -> str:
        if not self.cities:
            return f"N is {value}, but must be from 1 to {MAX_CITIES:,}"
        if self.scanner.numbers <= self.cities:
            return f"{self.expected()} are {value}, but must be from 0 to 2**63 - 1"
        road, end = divmod(self.scanner.numbers - 1 - self.cities, 2)
        hint = ""
        if value == self.cities:
            hint = " If they count from 1, pass --one-based (in Python, one_based=True)."
        elif value == 0:
            hint = " If they count from 0, leave out --one-based."
        return (
            f"road {road} {('starts', 'ends')[end]} at city {value}, "
            f"but the cities are {self.first} to {self.first + self.cities - 1}.{hint}"
        )


def _whole_tokens(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The text cut only between tokens. One that is already too long is not waited for."""
    held = b""
    for chunk in chunks:
        text = held + chunk
        tail = text[-MAX_TOKEN - 1 :]
        unfinished = len(tail) - len(tail.rstrip(_NOT_SPACE))
        cut = len(text) - (unfinished if unfinished <= MAX_TOKEN else 0)
        held = text[cut:]
        yield text[:cut]
    yield held


def write_network(network: Network, path_or_file: files.File) -> None:
    """Write a grader file, gzipped if the path ends in .gz. A path is written whole or not at all.

    The format has no labels: each city is written as its position in `network.labels`.

    Raises:
        TrafficError: the fans are not whole, or there are not N - 1 roads.

    >>> import sys
    >>> write_network(Network([10, 20], [0], [1]), sys.stdout)
    2
    10
    20
    0 1
    """
    parts = _writable(network)
    file: Any = path_or_file
    if files.is_path(file):
        with files.written_whole(file) as stream:
            if os.fspath(file).endswith(".gz"):
                import gzip

                with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
                    _write(parts, packed.write)
            else:
                _write(parts, stream.write)
    elif not hasattr(file, "write"):
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    elif isinstance(file, io.TextIOBase) or hasattr(file, "encoding"):
        _write(parts, lambda text: file.write(str(text, "ascii")))
    else:
        _write(parts, file.write)


def _writable(network: Network) -> Parts:
    weights, sources, destinations, labels = parts = parts_of(network)
    if not weights.whole:
        unit = 10**weights.places
        if weights.unrounded is not None or any(count % unit for count in weights.counts.tolist()):
            raise TrafficError("the grader format holds whole fans only; use a smaller unit")
        weights = Weights(np.array([count // unit for count in weights.counts.tolist()], np.int64))
    if len(sources) != len(labels) - 1:
        raise TrafficError(f"the grader format holds one tree with N - 1 roads, not {network!r}")
    _validate.total_fans(weights.counts, "fans")
    _validate.check_ids(len(labels), sources, destinations, ("sources", "destinations"))
    return parts._replace(weights=weights)


def _write(parts: Parts, write: Callable[[bytes], int | None]) -> None:
    def put(text: bytes) -> None:
        while text:  # an unbuffered file may take only a part
            text = text[write(text) or len(text) :]

    fans, sources, destinations = parts.weights.counts, parts.sources, parts.destinations
    put(b"%d\n" % len(fans))
    for start in range(0, len(fans), _BATCH):
        put(_text.format_rows(fans[start : start + _BATCH], None))
    for start in range(0, len(sources), _BATCH):
        rows = slice(start, start + _BATCH)
        put(_text.format_rows(sources[rows], destinations[rows]))
