from typing import Self, final

from traffic._base.arrays import Array

@final
class Stack:
    def __new__(cls, columns: list[Array], rows: int, size: int) -> Self: ...
    def take(self, start: int, rows: int) -> bytearray: ...
