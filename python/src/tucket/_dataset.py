"""An answer as an xarray Dataset."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from . import _times
from ._errors import require
from ._records import read_array

if TYPE_CHECKING:
    import xarray

    from ._answer import Answer

_ROW_FINDINGS = {
    "clusters": "cluster",
    "firmness": "firmness",
    "residuals": "residual",
    "leverages": "leverage",
    "observedShares": "observed_share",
}
_ATTRIBUTES = {
    "network": "network",
    "status": "status",
    "from": "start",
    "to": "end",
    "relativeError": "relative_error",
    "observedShare": "observed_share",
    "coverage": "coverage",
    "revision": "revision",
    "transform": "transform",
}


def to_dataset(answer: Answer, reconstruction: bool) -> xarray.Dataset:
    require("xarray", "to_xarray")
    import xarray

    variables = _decomposition(answer) | _findings(answer)
    if reconstruction:
        variables["reconstruction"] = (answer.modes, answer.reconstruct())
    attributes = {name: answer.raw[field] for field, name in _ATTRIBUTES.items() if field in answer.raw}
    if answer.warnings:
        attributes["warnings"] = "\n".join(answer.warnings)
    return xarray.Dataset(variables, _coordinates(answer), attributes)


def _coordinates(answer: Answer) -> dict[str, Any]:
    time = answer.modes[0]
    coordinates: dict[str, Any] = {mode: answer.labels[mode] for mode in answer.modes}
    if answer.times:
        # A datetime64 has no zone, and only in UTC does it stay unique when the clocks go back.
        coordinates[time] = (time, _times.in_utc(answer.times), {"time_zone": "UTC"})
        coordinates["local_time"] = (time, _times.on_wall_clock(answer.times))
    return coordinates


def _decomposition(answer: Answer) -> dict[str, Any]:
    variables: dict[str, Any] = {"core": ([f"{mode}_pattern" for mode in answer.modes], answer.core)}
    for mode, factor, strengths in zip(answer.modes, answer.factors, answer.strengths, strict=True):
        variables[f"{mode}_strength"] = (f"{mode}_pattern", strengths)
        if len(factor):
            variables[f"{mode}_factor"] = ((mode, f"{mode}_pattern"), factor)
    for name, values in zip(("offset", "scale"), answer._scaling(), strict=True):
        variables[name] = (answer.modes[1:], values.copy())
    if answer.means is not None:
        variables["means"] = (answer.modes[1:], answer.means)
    return variables


def _findings(answer: Answer) -> dict[str, Any]:
    variables: dict[str, Any] = {}
    for mode, factor in zip(answer.modes, answer.raw["factors"], strict=True):
        for field, name in _ROW_FINDINGS.items():
            if factor.get(field):
                variables[f"{mode}_{name}"] = (mode, np.array(factor[field], int if field == "clusters" else float))
        if answer.comparison is not None and mode in answer.comparison.movement:
            variables[f"{mode}_movement"] = (mode, list(answer.comparison.movement[mode].values()))
        if answer.cp and len(answer.cp[0].vectors[mode]):
            variables[f"{mode}_cp"] = ((mode, "component"), np.column_stack([each.vectors[mode] for each in answer.cp]))
    if answer.cp:
        variables["cp_weight"] = ("component", [each.weight for each in answer.cp])
    if "residuals" in answer.raw.get("sensors", {}):
        variables["sensor_residuals"] = (answer.modes[1:], read_array(answer.raw["sensors"]["residuals"]))
    return variables
