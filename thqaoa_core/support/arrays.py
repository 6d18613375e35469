"""Names for the array types in the engine's signatures."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Floats = NDArray[np.float64]
Amplitudes = NDArray[np.complex128]
