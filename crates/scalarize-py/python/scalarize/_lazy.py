"""numpy, imported on first use: the command needs none, and starts sooner without."""

import importlib
from typing import TYPE_CHECKING

__all__ = ["np"]

if TYPE_CHECKING:
    import numpy as np
else:

    class _Numpy:
        def __getattr__(self, name: str) -> object:
            setattr(self, name, getattr(importlib.import_module("numpy"), name))
            return getattr(self, name)

    np = _Numpy()
