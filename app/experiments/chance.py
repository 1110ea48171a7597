"""Everything random about a rig, as a pure function of its seed.

Built on hashes, not on a generator, so that no library upgrade changes a stored attempt's rig and
no reading gives the seed away.
"""

import hashlib
from dataclasses import dataclass

import numpy as np

from app.physics.base import Array


@dataclass(frozen=True)
class Chance:
    seed: int | None  # None is the nominal rig

    def _key(self, label: str) -> int:
        return int.from_bytes(hashlib.blake2b(f"{self.seed}:{label}".encode(), digest_size=8).digest())

    def share(self, label: str) -> float:
        """Uniform between 0 and 1."""
        return 0.5 if self.seed is None else self._key(label) / 2**64

    def around(self, label: str, nominal: float, spread: float) -> float:
        return nominal + spread * (2 * self.share(label) - 1)

    def scaled(self, label: str, nominal: float, share: float) -> float:
        return self.around(label, nominal, nominal * share)

    def millimetres(self, label: str, low: int, high: int) -> float:
        """A whole number of millimetres, in metres."""
        return round(low + (high - low) * self.share(label)) / 1000

    def shuffled(self, label: str, count: int) -> list[int]:
        return sorted(range(count), key=lambda index: self._key(f"{label}:{index}"))

    def noise(self, label: str, times_s: Array) -> Array:
        """Bell-shaped, with a standard deviation of 1, and fixed for each millisecond (SplitMix64)."""
        return np.asarray(self._noises([label], times_s)[0])

    def _noises(self, labels: list[str], times_s: Array) -> Array:
        keys = np.array([self._key(label) for label in labels], dtype=np.uint64)
        bits = np.rint(times_s * 1000).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15) + keys[:, None]
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            bits ^= bits >> np.uint64(shift)
            bits *= np.uint64(factor)
        quarters = bits.view(np.uint16).reshape(len(labels), len(times_s), 4)
        total = quarters[..., 0].astype(float) + quarters[..., 1] + quarters[..., 2] + quarters[..., 3]
        return np.asarray((total / 65535 - 2) * 3**0.5)
