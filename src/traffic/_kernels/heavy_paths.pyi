from traffic._base.arrays import Array, Ints

def weigh(
    fans: Ints, children: Array, parents: Array
) -> tuple[bytearray, memoryview, memoryview]: ...
