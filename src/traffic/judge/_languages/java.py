"""Java, which is always a whole program."""

import codecs
import math
import os
import re
from pathlib import Path

from traffic.judge._languages.compiler import (
    PROGRAM,
    CompileError,
    Job,
    Runnable,
    attempt,
    find,
    run_tool,
)
from traffic.judge._process.output import readable

_PACKAGE = "default-jdk-headless"
_NO_FILE_IN_TMP = "-XX:-UsePerfData"
# Without this, the JVM takes gigabytes to look through a stack that has overflowed.
_NO_RESERVED_STACK = "-XX:StackReservedPages=0"
_ENGLISH = ("-Duser.language=en", "-Duser.country=US")  # macOS does not take it from LANG
_LARGEST_STACK, _SMALLEST_HEAP = 1024, 4  # MB, as the JVM allows
_JVM_MEGABYTES = 256  # for the JVM itself, beside the heap and the stack
_MISNAMED = re.compile(r"should be declared in a file named ([\w$]+\.java)")
_MAIN_NAME = b"\x00\x04main"  # as a class file spells any use of the word
# As javap lists them. The newest Javas also start a main that is not static, or has no arguments.
_USUAL_MAIN = re.compile(rb"public static .*void main\(java\.lang\.String(\[\]|\.\.\.)\)")
_ANY_MAIN = re.compile(rb"void main\((java\.lang\.String(\[\]|\.\.\.))?\)")


def build(job: Job) -> Runnable:
    source, own_folders, folder, _, megabytes = job
    for path in own_folders[-1].rglob("*.java"):  # javac refuses a byte-order mark
        path.write_bytes(path.read_bytes().removeprefix(codecs.BOM_UTF8))
    text = source.read_bytes().removeprefix(codecs.BOM_UTF8)
    encoding = "UTF-8" if text.decode(errors="ignore").encode() == text else "ISO-8859-1"
    javac = [_tool("javac"), f"-J{_NO_FILE_IN_TMP}", *(f"-J{each}" for each in _ENGLISH), "-nowarn"]
    javac += ["-g", "-encoding", encoding, "-d", "classes"]
    javac += ["-sourcepath", os.pathsep.join(map(str, own_folders))]
    (classes := folder / "classes").mkdir()

    name = f"{source.stem}.java"
    (folder / name).write_bytes(text)
    complaint = attempt([*javac, f"./{name}"], folder)
    if complaint and (wanted := _wanted_name(source, complaint.message)):
        name = wanted  # a judge takes the file under any name
        (folder / name).write_bytes(text)
        complaint = attempt([*javac, f"./{name}"], folder)
    if complaint:
        raise CompileError(complaint.message)

    heap = max(math.ceil(megabytes), _SMALLEST_HEAP)
    stack = min(heap, _LARGEST_STACK)
    java = [_tool("java"), _NO_FILE_IN_TMP, "-XX:+UseSerialGC", _NO_RESERVED_STACK, *_ENGLISH]
    java += [f"-Xss{stack}m", f"-Xmx{heap}m", "-DONLINE_JUDGE=true", "-cp", str(classes)]
    java.append(_main_class(classes, Path(name).stem))
    return Runnable(PROGRAM, java, own_limit=2 * megabytes + _JVM_MEGABYTES)


def _wanted_name(source: Path, complaint: str) -> str | None:
    if misnamed := _MISNAMED.search(complaint):
        return misnamed[1]
    if "bad file name" in complaint:  # a file with no class is one, named after the file
        return f"File_{re.sub('[^A-Za-z0-9]', '_', source.stem)}.java"
    return None


def _tool(name: str) -> str:
    """A program of the same JDK as javac. Another java on the PATH may be too old."""
    javac = Path(find("javac", _PACKAGE))
    beside = (each.with_name(name) for each in (javac.resolve(), javac))
    path = next(filter(Path.is_file, beside), None) or find(name, _PACKAGE)
    return str(path)


def _main_class(classes: Path, preferred: str) -> str:
    paths = [path for path in sorted(classes.rglob("*.class")) if _MAIN_NAME in path.read_bytes()]
    javap = [_tool("javap"), f"-J{_NO_FILE_IN_TMP}", *map(str, paths)]
    status, log = run_tool(javap, classes.parent) if paths else (0, b"")
    if status:
        raise CompileError(readable(log.decode(errors="replace")))
    ranks = {
        path: (bool(_USUAL_MAIN.search(listing)), path.stem == preferred, path.stem == "Main")
        for path, listing in zip(paths, log.split(b"\n}"), strict=False)
        if _ANY_MAIN.search(listing)
    }
    if not ranks:
        raise CompileError("no class has a main method; a Java solution is a whole program")
    chosen = max(ranks, key=ranks.__getitem__)
    return ".".join(chosen.relative_to(classes).with_suffix("").parts)
