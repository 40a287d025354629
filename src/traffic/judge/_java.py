"""Java, which is always a whole program."""

import math
import re
from pathlib import Path

from traffic.judge._compiler import PROGRAM, CompileError, Runnable, attempt, find

_PACKAGE = "default-jdk-headless"
_NO_FILE_IN_TMP = "-XX:-UsePerfData"
# Without this, the JVM takes gigabytes to look through a stack that has overflowed.
_NO_RESERVED_STACK = "-XX:StackReservedPages=0"
_LARGEST_STACK, _SMALLEST_HEAP = 1024, 4  # MB, as the JVM allows
_JVM_MEGABYTES = 256  # for the JVM itself, beside the heap and the stack
_MISNAMED = re.compile(r"should be declared in a file named ([\w$]+\.java)")
_MAIN = b"\x00\x04main"  # as a class file spells the name


def build(source: Path, folder: Path, megabytes: float) -> Runnable:
    javac, java = find("javac", _PACKAGE), find("java", _PACKAGE)
    text, classes = source.read_bytes().removeprefix(b"\xef\xbb\xbf"), folder / "classes"
    classes.mkdir()
    encoding = "UTF-8" if text.decode(errors="ignore").encode() == text else "ISO-8859-1"
    command = [
        javac,
        f"-J{_NO_FILE_IN_TMP}",
        "-J-Duser.language=en",
        "-nowarn",
        "-encoding",
        encoding,
        "-d",
        "classes",
    ]

    name = source.name
    (folder / name).write_bytes(text)
    complaint = attempt([*command, f"./{name}"], folder)
    if complaint and (misnamed := _MISNAMED.search(complaint.message)):
        name = misnamed[1]  # a judge takes the file under any name
        (folder / name).write_bytes(text)
        complaint = attempt([*command, f"./{name}"], folder)
    if complaint:
        raise CompileError(complaint.message)

    heap = max(math.ceil(megabytes), _SMALLEST_HEAP)
    stack = min(heap, _LARGEST_STACK)
    limits = ["-XX:+UseSerialGC", _NO_RESERVED_STACK, f"-Xss{stack}m", f"-Xmx{heap}m"]
    start = _main_class(classes, Path(name).stem)
    return Runnable(
        PROGRAM,
        [java, _NO_FILE_IN_TMP, *limits, "-cp", str(classes), start],
        own_limit=2 * megabytes + _JVM_MEGABYTES,
    )


def _main_class(classes: Path, preferred: str) -> str:
    found = [path for path in sorted(classes.rglob("*.class")) if _MAIN in path.read_bytes()]
    if not found:
        raise CompileError("no class has a main method; a Java solution is a whole program")
    chosen = max(found, key=lambda path: (path.stem == preferred, path.stem == "Main"))
    return ".".join(chosen.relative_to(classes).with_suffix("").parts)
