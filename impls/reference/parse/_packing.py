"""Single-precision arrays in the types of JSON."""

import zlib
from base64 import b64decode, b64encode
from typing import Any

import numpy as np
from numpy.typing import NDArray


def pack(array: NDArray[np.float32]) -> dict[str, Any]:
    """The shape of `array`, and its values compressed."""
    return {"shape": array.shape, "values": b64encode(zlib.compress(array.astype("<f4").tobytes(), 1)).decode()}


def unpack(packed: dict[str, Any]) -> NDArray[np.float32]:
    """The array that `pack` turned into `packed`. Raises ValueError if it is damaged."""
    try:
        values = zlib.decompress(b64decode(packed["values"]))
    except zlib.error as error:
        raise ValueError(str(error)) from None
    return np.frombuffer(values, "<f4").astype(np.float32).reshape(packed["shape"])
