"""Usage: python -P grader.py class|alone FOLDER SOLUTION [[INPUT] ANSWER]

With both files it works as grader.c does. With none, it runs the solution as a program. With
ANSWER alone, it makes that file if the solution offers the task's LocateCentre.
With the variable GRADER_DEPTH, it stops a recursion of that depth, and says where.
FOLDER holds the student's own files. In a class, our library cannot be imported.
"""

import array
import importlib.machinery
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


class Traffic:
    """Finds the module `traffic`. The student's own comes first, unless it is the solution."""

    def __init__(self, solution: str, folders: list[str], is_in_a_class: bool) -> None:
        self.solution, self.folders, self.is_in_a_class = solution, folders, is_in_a_class

    def find_spec(
        self, name: str, path: object, target: object = None
    ) -> importlib.machinery.ModuleSpec | None:
        if name != "traffic":
            return None
        spec = importlib.machinery.PathFinder.find_spec(name, self.folders)
        if spec and spec.origin not in (None, self.solution):
            return spec
        if self.is_in_a_class:
            raise ModuleNotFoundError("in a class, the library traffic-centre cannot be imported")
        return None


def find_own_files(solution: str, top: str, is_in_a_class: bool) -> None:
    """Beside the solution, and above it. They come last, so that none hides one of Python's."""
    folders = [os.path.dirname(solution)]
    while folders[-1] != top:
        folders.append(os.path.dirname(folders[-1]))
    sys.path += folders
    sys.meta_path.insert(0, Traffic(solution, folders, is_in_a_class))


def load(solution: str, name: str) -> types.ModuleType:
    sys.setrecursionlimit(2**31 - 1)  # memory is the only limit
    if depth := os.environ.get("GRADER_DEPTH"):
        watch_depth(solution, int(depth))
    sys.argv[:] = [solution]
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
    _, company, folder, *files = sys.argv
    find_own_files(files[0], folder, is_in_a_class=company == "class")
    if len(files) == 1:
        load(files[0], "__main__")
    elif len(files) == 2:
        probe(*files)
    else:
        call(*files)
