"""Random streams that depend on one season's key alone."""

import hashlib
import json

DEFAULT_SEED = 1


def derive_seed(seed: int, *key: object) -> int:
    """A 63-bit seed from the build's seed and a key such as ("cjs", population, year)."""
    text = json.dumps([str(part) for part in (seed, *key)])
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8]) >> 1
