"""A verdict's message, whose parts stay known."""

from __future__ import annotations


class Message(str):
    """As text it has a line for each part. `ending` says how the test ended."""

    ending: str
    details: tuple[str, ...]

    def __new__(cls, ending: str, *details: str) -> Message:
        message = super().__new__(cls, "\n".join(filter(None, [ending, *details])))
        message.ending, message.details = ending, tuple(filter(None, details))
        return message

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)  # a copy or a pickle is plain text


def parts_of(message: str) -> Message:
    return message if isinstance(message, Message) else Message(message)
