"""The bytes of a letter in UTF-8, for kernels."""

from impls.reference._compiling import inlined


@inlined
def utf8_size(letter: int) -> int:
    """How many bytes a code point takes."""
    return 1 + (letter >= 0x80) + (letter >= 0x800) + (letter >= 0x10000)


@inlined
def utf8_byte(letter: int, number: int) -> int:
    """One of the bytes of a code point. The first says how many there are, and each of the others holds six bits."""
    size = utf8_size(letter)
    if size == 1:
        return letter
    bits = letter >> 6 * (size - 1 - number)
    return 0x80 | bits & 0x3F if number else (0xF00 >> size) & 0xFF | bits
