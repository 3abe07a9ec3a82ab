"""A read-only dict that, unlike `MappingProxyType`, can be hashed, pickled and dumped as JSON."""

from collections.abc import Mapping
from typing import Any, NoReturn


class FrozenDict(dict):
    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("This mapping is read-only. Use replace() to make a changed copy.")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type, tuple[dict]]:
        return FrozenDict, (dict(self),)


def freeze(mapping: Mapping) -> FrozenDict:
    return mapping if isinstance(mapping, FrozenDict) else FrozenDict(mapping)


def set_fields(instance: object, **values: Any) -> None:
    """Store normalised values on a frozen dataclass while it is being built."""
    for name, value in values.items():
        object.__setattr__(instance, name, value)
