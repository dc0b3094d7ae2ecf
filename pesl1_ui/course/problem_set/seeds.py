"""The seed of a problem set. It is the only secret: whoever has it can make the key."""

import re
import secrets

RANDOM_DIGITS = 24  # about 80 bits
MAX_DIGITS = 40
# A sheet lets a student test a guess, at about a million guesses a second with some effort. Up to this many
# digits, that finds the seed within a term.
MAX_SEARCHABLE_DIGITS = 13


def random_seed() -> int:
    least = 10 ** (RANDOM_DIGITS - 1)
    return least + secrets.randbelow(9 * least)


def read_seed(text: str) -> int:
    """The seed that an instructor has typed. Spaces may stand between its digits, as after copying from a PDF."""
    digits = "".join(text.split())
    if not re.fullmatch(f"[0-9]{{1,{MAX_DIGITS}}}", digits):
        raise ValueError(
            f"The seed must be a whole number of 1 to {MAX_DIGITS} digits, with no sign. Type the one that is printed "
            "on your key, or press New seed."
        )
    return int(digits)


def is_searchable(seed: int) -> bool:
    return len(str(seed)) <= MAX_SEARCHABLE_DIGITS
