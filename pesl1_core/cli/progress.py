"""A progress bar on standard error, for work that reports the share of it that is done."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], object]]:
    """Yield the callback that moves the bar, from 0 to 1."""
    from tqdm import tqdm

    with tqdm(total=1.0, bar_format="{l_bar}{bar}| {elapsed}", desc=label, leave=False, delay=0.05) as bar:
        yield lambda done: bar.update(done - bar.n)
