"""Files in the user's cache folder that spare every later build of this install some work."""

import hashlib
from contextlib import suppress

from platformdirs import user_cache_path

from salmonrun.runtime.project import PROJECT_DIR
from salmonrun.runtime.saving import keep_in_cache

_CHECKSUM_BYTES = hashlib.sha256().digest_size


class KeptFile:
    """One file of each kind is kept for an install. `state` is all that the file depends on."""

    def __init__(self, kind: str, state: str) -> None:
        self._stem = f"{kind}-{_digest(str(PROJECT_DIR))}"
        self.path = user_cache_path("salmonrun", appauthor=False) / f"{self._stem}-{_digest(state)}"

    def read(self) -> bytes | None:
        """None where it is absent or damaged."""
        try:
            stored = self.path.read_bytes()
        except OSError:
            return None
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        return content if checksum == hashlib.sha256(content).digest() else None

    def keep(self, content: bytes) -> None:
        """Without a writable cache folder each build only takes longer."""
        if keep_in_cache(self.path, hashlib.sha256(content).digest() + content):
            for stale in set(self.path.parent.glob(f"{self._stem}-*")) - {self.path}:
                with suppress(OSError):
                    stale.unlink()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]
