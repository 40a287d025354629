"""Builds the Cython extensions. Everything else is in pyproject.toml."""

import inspect
import os
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("TRAFFIC_BOUNDS_CHECKS") == "1"
ABI3 = not sysconfig.get_config_var("Py_GIL_DISABLED")  # free threading has no stable ABI


def optimisation() -> list[str]:
    """A user's CFLAGS take the place of Python's own, which are all that asks for -O3."""
    given = " ".join(os.environ.get(name, "") for name in ("CC", "CFLAGS", "CPPFLAGS")).split()
    is_msvc = sysconfig.get_platform().startswith("win")  # it reads none of those variables
    if is_msvc or any(flag.startswith("-O") for flag in given):
        return []
    return ["-O3", "-DNDEBUG"]


extensions = [
    Extension(
        ".".join(source.with_suffix("").parts[1:]),
        [source.as_posix()],
        define_macros=[("Py_LIMITED_API", "0x030B0000")] if ABI3 else [],
        extra_compile_args=optimisation(),
        py_limited_api=ABI3,
    )
    for source in sorted(Path("src").rglob("*.pyx"))
]
directives = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "binding": False,  # with the next one, a call takes a third of the time under the stable ABI
    "always_allow_keywords": False,
    "auto_pickle": False,
    "autotestdict": False,
    "freethreading_compatible": True,
}


def without_inspect(extension: Extension) -> Extension:
    """Under the stable ABI, Cython's code imports `inspect` only to learn the CO_ flags.

    That takes nearly as long as starting Python, so give it the flags here.
    """
    source = Path(extension.sources[0])
    code, lookup = source.read_bytes(), b'inspect = PyImport_ImportModule("inspect")'
    if lookup in code:
        source.write_bytes(code.replace(lookup, lookup.replace(b'"inspect"', b'"sys"')))
    flags = [name for name in dir(inspect) if name.startswith("CO_") and ABI3]
    extension.define_macros += [(name, str(getattr(inspect, name))) for name in flags]
    return extension


generated = cythonize(
    extensions,
    build_dir="build/checked" if CHECKED else "build/cython",
    include_path=["src"],
    compiler_directives=directives,
)
setup(
    ext_modules=list(map(without_inspect, generated)),
    options={
        "build_ext": {"parallel": os.cpu_count() or 1},
        "bdist_wheel": {"py_limited_api": "cp311"} if ABI3 else {},
    },
)
