"""Names that are imported on first use, so that a command loads only what it needs."""

import importlib


def offer(namespace: dict[str, object], homes: dict[str, str]) -> None:
    """Let a module, given by its globals, take each name from the module in `homes`."""
    owner = namespace["__name__"]

    def find(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {owner!r} has no attribute {name!r}")
        home = importlib.import_module(homes[name])
        is_subpackage = home.__name__ == f"{owner}.{name}"
        namespace[name] = home if is_subpackage else getattr(home, name)
        return namespace[name]

    namespace["__getattr__"] = find
    namespace["__dir__"] = lambda: sorted({*namespace, *homes})


class Module:
    """Stands for a module, which it imports when one of its names is first used."""

    def __init__(self, name: str) -> None:
        self.__name__ = name

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(importlib.import_module(self.__name__), name)
