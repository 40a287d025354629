"""Small inputs, and outputs with their verdicts."""

from traffic import Network
from traffic.judge import Verdict

TIE = "4  1 2 2 1  0 1  1 2  2 3"
OUTPUTS = [
    *((o, Verdict.ACCEPTED) for o in (b"1", b" 2\r\n\n", "\ufeff+02\n".encode())),
    *((o.encode(), Verdict.ACCEPTED) for o in ("\u20031\xa0", "\x851\n\u3000")),
    *((o, Verdict.MALFORMED_OUTPUT) for o in (b"1\xa0", "2\n".encode("utf-16"))),
    *((o, Verdict.WRONG_ANSWER) for o in (b"0", b"-1", b"-3", b"4", b"9" * 30)),
    *(
        (o, Verdict.MALFORMED_OUTPUT)
        for o in (b"", b"1.0", b"1 2", b"\xff\xfe\x00", b"\x1b\x80", b"1" * 5000, b"0_1")
    ),
    (b"1" + b" " * (2**20 - 1), Verdict.ACCEPTED),
    (b"1" + b" " * 2**20, Verdict.MALFORMED_OUTPUT),
]


def line(fans):
    return Network(fans, range(len(fans) - 1), range(1, len(fans)))
