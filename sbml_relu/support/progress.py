"""Progress bars, for people and never for logs."""

import sys
from typing import Any

from tqdm.auto import tqdm


def progress_bar(total: int, unit: str, wanted: bool) -> Any:
    """A tqdm bar that shows after a second, on a terminal or in a notebook."""
    watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    return tqdm(total=total, unit=unit, disable=not (wanted and watched), delay=1, leave=False)
