"""What a worker keeps from one call to the next. Threads of the engine have no lasting locals."""

import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any

_MOST_IDLE = 64
_idle: list[tuple[Hashable, Any]] = []
_lock = threading.Lock()


@contextmanager
def borrowed(key: Hashable, make: Callable[[], Any]) -> Iterator[Any]:
    """An idle one with this key, or a new one, which replaces the oldest with another key."""
    with _lock:
        places = [at for at, (own, _) in enumerate(_idle) if own == key]
        own, kept = _idle.pop(places[-1] if places else 0) if _idle else (None, None)
    kept = kept if own == key else make()
    yield kept
    with _lock:
        _idle.append((key, kept))
        del _idle[:-_MOST_IDLE]
