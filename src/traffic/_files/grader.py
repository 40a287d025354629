"""The IOI grader format: N, then each city's fans, then each road's two cities."""

from __future__ import annotations

from collections.abc import Iterator

from traffic._base.errors import FormatError, counted, quoted
from traffic._base.limits import MAX_CITIES, MAX_TOKEN, MAX_TOTAL
from traffic._files import streams, unicode
from traffic._kernels.convert import int64s
from traffic._kernels.text import scanner as _text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from traffic._base.arrays import Columns
    from traffic._base.types import File

_BATCH = 2**16  # numbers at a time; even, so that no road straddles two batches
_NOT_SPACE = bytes(set(range(256)) - set(b" \t\n\v\f\r"))


def read(file: File, first: int, encoding: str | None = None, is_test: bool = False) -> Columns:
    """The columns, with the cities counted from 0 and not from `first`.

    A test of the contest has no options, so an error offers none.
    """
    unicode.check_encoding(encoding)
    return _Reader(file, first, unicode.encoding_of(file, encoding), is_test).network()


class _Reader:
    def __init__(self, file: File, first: int, encoding: str | None, is_test: bool) -> None:
        self.texts = _whole_tokens(unicode.plain_text(streams.chunks(file), encoding))
        self.name, self.first = streams.name_of(file), first
        self.encoding, self.is_test = encoding, is_test
        self.scanner = _text.Scanner()
        self.cities = 0

    def network(self) -> Columns:
        header = int64s(1)
        self.fill(header, 1, MAX_CITIES)
        cities = self.cities = header[0] + 1

        # The header is only a claim: memory grows with the fans that have really come.
        fans = int64s(0)
        while (filled := len(fans)) < cities:
            grown = int64s(min(cities, max(_BATCH, 16 * filled)))
            grown[:filled] = fans
            fans = grown
            self.fill(fans[filled:], 0, MAX_TOTAL, summed=True)

        sources, destinations = int64s(cities - 1), int64s(cities - 1)
        batch = int64s(min(_BATCH, 2 * cities))
        for start in range(0, cities - 1, _BATCH // 2):
            ends = batch[: 2 * (cities - 1 - start)]
            self.fill(ends, self.first, self.first + cities - 1)
            _text.deal(ends, sources[start:], destinations[start:])

        if self.advance(header, 1, 0):  # no number is in this range, so any token is a fault
            raise self.fault()
        return fans, sources, destinations

    def fill(self, out: memoryview, low: int, high: int, summed: bool = False) -> None:
        wanted = self.scanner.numbers + len(out)
        if self.advance(out, low, high, summed):
            raise self.fault()
        if self.scanner.numbers == 0:
            raise FormatError(f"{self.name}, line 1: the file is empty; it should start with N")
        if self.scanner.numbers < wanted:
            raise self.error(f"the file ends before {self.expected()}. {self.needs()}")

    def advance(self, out: memoryview, low: int, high: int, summed: bool = False) -> bool:
        """Scan until `out` is full or the text ends. Returns whether a fault stopped it."""
        while True:
            out = out[self.scanner.scan(out, low, high, summed) :]
            if self.scanner.fault or not len(out):
                return bool(self.scanner.fault)
            try:
                text = next(self.texts, None)
            except UnicodeError:  # utf-16 and utf-32 need a byte-order mark
                raise self.undecoded() from None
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

    def undecoded(self) -> FormatError:
        return self.error("a test must be UTF-8" if self.is_test else unicode.not_in(self.encoding))

    def fault(self) -> FormatError:
        scanner = self.scanner
        if scanner.fault == "padding":
            return self.error("the file has far more blank space than numbers")
        if scanner.fault == "total":
            return self.error(f"{self.expected()} take the total past 2**63 - 1")
        token = scanner.text[scanner.position :][: MAX_TOKEN + 1].split()[0]
        if unicode.UNDECODED in token:
            return self.undecoded()
        shown = quoted(token.decode("utf-8", "backslashreplace"), reveal=True)
        if self.cities and scanner.numbers == 3 * self.cities - 1:
            return self.error(f"found {shown} after the end of the network. {self.needs()}")
        found = f"expected {self.expected()}, but found {shown}"
        if b"\0" in token:
            return self.error(f"{found}. This looks like a binary file, or like UTF-16.")
        if len(token) > MAX_TOKEN:
            return self.error(f"{found}, which is longer than {MAX_TOKEN} characters")
        negative = token.startswith(b"-") and token[1:].lstrip(b"0").isdigit()
        if not (negative or token.removeprefix(b"+").isdigit()):
            return self.error(f"{found}. Write whole numbers in plain digits, with blanks between.")
        return self.error(self.out_of_range(int(token)))

    def out_of_range(self, value: int) -> str:
        if not self.cities:
            return f"N is {value}, but must be from 1 to {MAX_CITIES:,}"
        if self.scanner.numbers <= self.cities:
            return f"{self.expected()} are {value}, but must be from 0 to 2**63 - 1"
        road, end = divmod(self.scanner.numbers - 1 - self.cities, 2)
        hint = ""
        if value == self.cities and self.is_test:
            hint = " In the contest, cities count from 0."
        elif value == self.cities:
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
