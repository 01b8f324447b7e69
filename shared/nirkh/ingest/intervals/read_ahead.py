"""Works on the next few pieces of a file while the caller takes this one. Polars releases the interpreter's lock."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Piece = TypeVar("Piece")
Done = TypeVar("Done")
# Each piece under way is in memory, so this does not grow with the cores.
_THREADS = 2


def map_ahead(work: Callable[[Piece], Done], pieces: Iterable[Piece]) -> Iterator[Done]:
    """Like `map`. An executor's own would read every piece first."""
    with ThreadPoolExecutor(_THREADS) as pool:
        started = deque[Future[Done]]()
        for piece in pieces:
            started.append(pool.submit(work, piece))
            if len(started) > _THREADS:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()
