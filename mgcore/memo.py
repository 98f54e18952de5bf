"""A small, bounded, thread-safe store for results that are dear to compute."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

T = TypeVar("T")


class Memo(Generic[T]):
    """Keeps the most recently used values whose summed `weight` fits `capacity`."""

    def __init__(self, capacity: int, weight: Callable[[T], int] = lambda _: 1) -> None:
        self._capacity = capacity
        self._weight = weight
        self._values: OrderedDict[Hashable, T] = OrderedDict()
        self._lock = threading.Lock()

    def find(self, key: Hashable) -> T | None:
        with self._lock:
            if key not in self._values:
                return None
            self._values.move_to_end(key)
            return self._values[key]

    def put(self, key: Hashable, value: T) -> None:
        with self._lock:
            self._values[key] = value
            self._values.move_to_end(key)
            total = sum(map(self._weight, self._values.values()))
            while total > self._capacity and len(self._values) > 1:
                total -= self._weight(self._values.popitem(last=False)[1])

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        """The kept value, or a new one. Computing holds no lock, so threads never queue."""
        value = self.find(key)
        if value is None:
            value = compute()
            self.put(key, value)
        return value
