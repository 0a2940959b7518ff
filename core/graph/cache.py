"""Results kept within a memory budget; the least recently used go first."""

import dataclasses
import threading
from collections import OrderedDict
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

_DEFAULT_BUDGET = 512 * 2**20
_ENTRY_OVERHEAD = 4096


def _buffers(value: Any, found: dict[int, int], seen: set[int]) -> None:
    """Collect the size of every array that a result keeps alive, by the identity of its owner."""
    if isinstance(value, np.ndarray):
        while isinstance(value.base, np.ndarray):
            value = value.base
        if not isinstance(value, np.memmap):
            found[id(value)] = value.nbytes
        return
    if isinstance(value, str | float | int | type) or id(value) in seen:
        return
    seen.add(id(value))
    if dataclasses.is_dataclass(value):
        parts = [getattr(value, item.name) for item in dataclasses.fields(value)]
    elif isinstance(value, Mapping):
        parts = value.values()
    else:
        parts = value if isinstance(value, tuple | list) else ()
    for part in parts:
        _buffers(part, found, seen)


class Cache:
    """An array that several results share is counted once."""

    def __init__(self, budget: int = _DEFAULT_BUDGET) -> None:
        self.budget = budget
        self.size = 0
        self._entries: OrderedDict[Hashable, tuple[Any, dict[int, int]]] = OrderedDict()
        self._holders: dict[int, int] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Any | None:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: Any) -> None:
        if not self.budget:
            return
        buffers: dict[int, int] = {}
        _buffers(value, buffers, set())
        with self._lock:
            if key in self._entries:
                self._drop(key)
            self._entries[key] = (value, buffers)
            self.size += _ENTRY_OVERHEAD
            for owner, size in buffers.items():
                self._holders[owner] = self._holders.get(owner, 0) + 1
                if self._holders[owner] == 1:
                    self.size += size
            while self.size > self.budget and self._entries:
                self._drop(next(iter(self._entries)))

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._holders.clear()
            self.size = 0

    def _drop(self, key: Hashable) -> None:
        _, buffers = self._entries.pop(key)
        self.size -= _ENTRY_OVERHEAD
        for owner, size in buffers.items():
            self._holders[owner] -= 1
            if not self._holders[owner]:
                del self._holders[owner]
                self.size -= size
