"""The variables of the processes that we start, so that the user's settings change no verdict."""

import os
from fnmatch import fnmatchcase

# Compilers translate their messages, and Java writes digits in the user's script.
_LOCALE = ("LANG", "LANGUAGE", "LC_*")
# These change how a program is built or runs. Those that say where things are installed stay.
_SETTINGS = (
    *("PYTHON*", "*JAVA_OPTIONS", "JAVA_TOOL_OPTIONS", "JDK_JAVAC_OPTIONS", "CLASSPATH"),
    *("MALLOC_*", "Malloc*", "GLIBC_TUNABLES", "GLIBCXX_*", "*SAN_OPTIONS"),
    *("LD_PRELOAD", "LD_DEBUG*", "DYLD_INSERT_LIBRARIES", "POSIXLY_CORRECT", "GRADER_DEPTH"),
    *("CCC_OVERRIDE_OPTIONS", "GCC_COMPARE_DEBUG", "GCC_EXTRA_*", "*DEPENDENCIES*", "*COLOR*"),
)
_PLACES = ("PYTHONHOME", "PYTHONPATH", "PYTHONPLATLIBDIR", "PYTHONUSERBASE")
_FIXED = {
    "LANG": "C.UTF-8",
    "PYTHONHASHSEED": "0",
    "OPENBLAS_NUM_THREADS": "1",  # idle threads would spin on the solution's CPU time
}


def variables(keep_settings: bool) -> dict[str, str]:
    """A user's own command may need the settings, so it loses only the locale."""
    dropped = _LOCALE if keep_settings else _LOCALE + _SETTINGS
    kept = {
        name: value
        for name, value in os.environ.items()
        if name in _PLACES or not any(fnmatchcase(name, pattern) for pattern in dropped)
    }
    return kept | _FIXED
