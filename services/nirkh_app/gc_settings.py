"""The collector's setting for every process that bills."""

import gc


def collect_seldom() -> None:
    """A batch makes many objects and few cycles; at the default threshold, collecting took a fifth of the time."""
    gc.set_threshold(1_000_000, 10, 10)
