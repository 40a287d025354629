from typing import Self, final

from traffic._base.arrays import Array, Ints

@final
class Recutter:
    def __new__(
        cls, fans: Ints, parents: Array, part: Array, tops: Array, weights: Ints, changed: Ints
    ) -> Self: ...
    @property
    def visits(self) -> int: ...
    def run(self, lowers: Ints, round: int, budget: int) -> None: ...
