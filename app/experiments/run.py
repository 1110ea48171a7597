"""Running a rig: one leg for each setting of its controls."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.experiments.instruments import _shown
from app.experiments.rig import Controls, Rig
from app.physics.base import Array
from app.physics.transient import Path, integrate


@dataclass(frozen=True)
class Leg:
    """The rig from one change of its controls until the next. Times are counted from that change."""

    rig: Rig[Any]
    controls: Controls
    path: Path
    trip_s: float | None = None
    after_trip: Path | None = None

    @classmethod
    def run(cls, rig: Rig[Any], state: Array, controls: Controls, duration_s: float) -> "Leg":
        conductances, limit_c = rig.conductances(controls), rig.cut_out_c if controls.on else np.inf
        path, trip_s = integrate(
            rig.network, state, rig.heating(controls), conductances, duration_s, limit_c, rig.refine
        )
        if trip_s is None or trip_s > duration_s:
            return cls(rig, controls, path)
        hot, unheated = path.at(np.array([trip_s]))[0], rig.heating(_tripped(controls))
        cooling, _ = integrate(rig.network, hot, unheated, conductances, duration_s - trip_s, refine=rig.refine)
        return cls(rig, controls, path, trip_s, cooling)

    def states(self, times_s: Array) -> Array:
        if self.trip_s is None or self.after_trip is None:
            return self.path.at(times_s)
        live = times_s < self.trip_s
        states = self.after_trip.at(np.maximum(times_s - self.trip_s, 0))
        states[live] = self.path.at(times_s[live])
        return states

    def readings(self, times_s: Array, states: Array, start_s: float, *, noisy: bool = True) -> dict[str, Array]:
        """What each meter shows. The noise follows the lab clock, which read `start_s` at the change."""
        truths = self.rig.truths(states, self.controls)
        if self.trip_s is not None:
            dead = times_s >= self.trip_s
            truths[dead] = self.rig.truths(states[dead], _tripped(self.controls))
        return _shown(self.rig.meters, truths, start_s + times_s, self.rig.chance, noisy)

    def _through(self, view: Callable[[Array, Controls], Array]) -> "Leg":
        """With a view of the states in their place. It is then worked out for a few steps, and not for every scan."""
        path = Path(self.path.times_s, view(self.path.states, self.controls))
        after = self.after_trip and Path(self.after_trip.times_s, view(self.after_trip.states, _tripped(self.controls)))
        return Leg(self.rig, self.controls, path, self.trip_s, after)

    def _scanned(self, times_s: Array, start_s: float) -> dict[str, Array]:
        """As `readings` would give them."""
        truths = self._through(self.rig.truths).states(times_s)
        return _shown(self.rig.meters, truths, start_s + times_s, self.rig.chance, True)

    def trip_message(self) -> str:
        return (
            f"The thermal cut-out opened: the specimen reached {self.rig.cut_out_c:.0f} °C, because the heater "
            "put in more than the surface could lose at any safe temperature. It is cooling now. "
            f"Lower the voltage{self.rig.cooling_hint} to reset it."
        )


def _tripped(controls: Controls) -> Controls:
    """The cut-out opens the heater circuit alone: a fan keeps running."""
    return controls.model_copy(update={"voltage_v": 0.0})
