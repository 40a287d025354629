from collections.abc import Callable

def room_for(size: int) -> bytes: ...
def cut(
    text: bytes | memoryview,
    mark: int,
    width: int,
    places: list[int],
    line: int,
    on_odd_row: Callable[[int, int, int, bool], None],
    is_comment: Callable[[bytes], object],
) -> tuple[dict[int, tuple[memoryview, memoryview]], memoryview]: ...
