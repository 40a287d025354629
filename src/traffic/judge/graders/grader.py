"""Usage: python -P grader.py SOLUTION INPUT ANSWER, as for grader.c."""

import array
import os
import sys
import types


def main(solution: str, input_path: str, answer_path: str) -> None:
    sys.setrecursionlimit(2**31 - 1)  # memory is the only limit
    sys.argv[:] = [solution]
    # The solution is often called traffic.py. It gets another name, and its folder comes last,
    # so that `import traffic` finds the library.
    sys.path.append(os.path.dirname(solution))
    module = sys.modules["solution"] = types.ModuleType("solution")
    module.__file__ = solution
    with open(solution, "rb") as source:
        exec(compile(source.read(), solution, "exec"), module.__dict__)

    with open(input_path, "rb") as file:
        (cities,) = array.array("i", file.read(4))
        counts = (cities, cities - 1, cities - 1)
        lists = [array.array("i", file.read(4 * count)).tolist() for count in counts]
    city = module.LocateCentre(cities, *lists)
    whole = hasattr(city, "__index__") and not isinstance(city, bool)
    with open(answer_path, "w", encoding="utf-8") as answer:
        print(int(city) if whole else repr(city), file=answer)


if __name__ == "__main__":
    main(*sys.argv[1:])
