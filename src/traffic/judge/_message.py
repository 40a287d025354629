"""A verdict's message, whose parts stay known."""

from __future__ import annotations

from collections.abc import Sequence


class Message(str):
    """As text, it is its parts in their order."""

    ending: str  # how the test ended
    details: Sequence[str]  # of a wrong answer
    errors: Sequence[str]  # lines of the solution's stderr
    causes: Sequence[str]  # what we have found out; the surest comes last

    def __new__(
        cls,
        ending: str,
        details: Sequence[str] = (),
        errors: Sequence[str] = (),
        causes: Sequence[str] = (),
    ) -> Message:
        message = super().__new__(cls, "\n".join([ending, *details, *errors, *causes]))
        message.ending, message.details = ending, details
        message.errors, message.causes = errors, causes
        return message

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)  # a copy or a pickle is plain text


def parts_of(message: str) -> Message:
    return message if isinstance(message, Message) else Message(message)
