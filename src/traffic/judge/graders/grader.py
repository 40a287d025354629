"""Usage: python -P grader.py SOLUTION [[INPUT] ANSWER]

With both files it works as grader.c does. With none, it runs the solution as a program. With
ANSWER alone, it makes that file if the solution offers the task's LocateCentre.
With the variable GRADER_DEPTH, it stops a recursion of that depth, and says where.
In a class, the variable GRADER_CLASS names a file to make if the solution loads our own solver.
"""

import array
import os
import sys
import types


def watch_depth(solution: str, depth: int) -> None:
    def tell(kind: type[BaseException], _: object, trace: types.TracebackType | None) -> None:
        line = 0
        while trace:
            line = trace.tb_lineno if trace.tb_frame.f_code.co_filename == solution else line
            trace = trace.tb_next
        if issubclass(kind, RecursionError):
            print(f"The recursion is {depth:,} calls deep, at line {line}", file=sys.stderr)

    import threading

    sys.setrecursionlimit(depth)
    vars(sys).update(excepthook=tell, setrecursionlimit=lambda _: None)
    threading.excepthook = lambda error: tell(error.exc_type, None, error.exc_traceback)


class Watcher:
    """It finds no module, but hears of each import."""

    def __init__(self, sign: str) -> None:
        self.sign = sign

    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name == "traffic._solver.locate":
            open(self.sign, "w").close()


def load(solution: str, name: str) -> types.ModuleType:
    sys.setrecursionlimit(2**31 - 1)  # memory is the only limit
    if depth := os.environ.get("GRADER_DEPTH"):
        watch_depth(solution, int(depth))
    sys.argv[:] = [solution]
    # The solution is often called traffic.py. It gets another name, and its folder comes last,
    # so that `import traffic` finds the library.
    folder = os.path.dirname(solution)
    sys.path.append(folder)
    if sign := os.environ.get("GRADER_CLASS"):
        sys.meta_path.insert(0, Watcher(sign))
        if os.path.basename(solution) != "traffic.py" and os.path.isfile(f"{folder}/traffic.py"):
            sys.path.insert(0, folder)  # as in plain Python, the student's own is imported
    module = sys.modules[name] = types.ModuleType(name)
    module.__file__ = solution
    with open(solution, "rb") as source:
        exec(compile(source.read(), solution, "exec"), module.__dict__)
    return module


def probe(solution: str, answer_path: str) -> None:
    function = load(solution, "solution").LocateCentre
    if isinstance(function, types.FunctionType):
        import inspect

        inspect.signature(function, follow_wrapped=False).bind(*"NPSD")
    open(answer_path, "w").close()


def call(solution: str, input_path: str, answer_path: str) -> None:
    module = load(solution, "solution")
    with open(input_path, "rb") as file:
        (cities,) = array.array("i", file.read(4))
        counts = (cities, cities - 1, cities - 1)
        lists = [array.array("i", file.read(4 * count)).tolist() for count in counts]
    city = module.LocateCentre(cities, *lists)
    whole = hasattr(city, "__index__") and not isinstance(city, bool)
    with open(answer_path, "w", encoding="utf-8") as answer:
        print(int(city) if whole else repr(city), file=answer)


if __name__ == "__main__":
    if len(sys.argv) == 2:
        load(sys.argv[1], "__main__")
    elif len(sys.argv) == 3:
        probe(*sys.argv[1:])
    else:
        call(*sys.argv[1:])
