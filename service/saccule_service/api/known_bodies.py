"""Which run a JSON body asked for last time, so that a repeat need not be parsed."""

import hashlib

_MOST_BODIES = 4096


class KnownBodies:
    """It holds hashes only. Whether the run still exists is for Redis to say."""

    def __init__(self) -> None:
        self._digests: dict[bytes, str] = {}

    @staticmethod
    def mark(owner: str, body: bytes) -> bytes:
        """For one owner, so that no key can time what another has sent."""
        return owner.encode() + hashlib.sha256(body).digest()

    def digest(self, mark: bytes) -> str | None:
        return self._digests.get(mark)

    def remember(self, mark: bytes, digest: str) -> None:
        self._digests[mark] = digest
        if len(self._digests) > _MOST_BODIES:
            del self._digests[next(iter(self._digests))]
