"""The variables of the processes that we start. The user's change no verdict, and stay secret."""

import os
import site
from pathlib import Path

# Each says where tools are installed, as one folder or as a list of them.
PLACES = (
    *("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "LIBRARY_PATH", "COMPILER_PATH", "GCC_EXEC_PREFIX"),
    *("CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "CONDA_BUILD_SYSROOT"),
    *("SDKROOT", "DEVELOPER_DIR", "JAVA_HOME", "PPC_CONFIG_PATH", "PYTHONHOME", "PYTHONPATH"),
)
_FIXED = {
    "LANG": "C.UTF-8",  # compilers translate their messages, and Java its digits
    "PYTHONHASHSEED": "0",
    "OPENBLAS_NUM_THREADS": "1",  # idle threads would spin on the solution's CPU time
}


def for_a_solution(folder: Path) -> dict[str, str]:
    kept = {name: os.environ[name] for name in ("PATH", *PLACES) if name in os.environ}
    own = {"HOME": str(folder), "TMPDIR": str(folder), "PYTHONUSERBASE": site.getuserbase()}
    return kept | own | _FIXED


def for_a_command(folder: Path) -> dict[str, str]:
    """The user's own command may need the settings, so it loses only the locale."""
    kept = {
        name: value for name, value in os.environ.items() if not name.startswith(("LANG", "LC_"))
    }
    return kept | {"TMPDIR": str(folder)} | _FIXED
