"""The findings of an answer, by label."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeAlias

import numpy as np

from . import _times
from ._queries import Json
from ._records import Array, read_array

# A row's label is a str. That of a slice is a datetime, or its index in a network with no clock.
Label: TypeAlias = Any


@dataclass(frozen=True)
class Scores:
    """How well each row is fitted, by mode and then by label. A row with no observed cell has NaN."""

    residuals: dict[str, dict[Label, float]]
    leverages: dict[str, dict[Label, float]]
    observed_shares: dict[str, dict[Label, float]]
    worst_sensors: dict[tuple[str, ...], float]


@dataclass(frozen=True)
class Comparison:
    """How the range of `compare_to` differs. `changed` has the clusters that a row left and joined."""

    start: datetime | None
    end: datetime | None
    relative_error: float
    angles: dict[str, Array]
    movement: dict[str, dict[Label, float]]
    moved_most: dict[str, list[Label]]
    clusters: dict[Label, int]
    changed: dict[Label, tuple[int, int]]


@dataclass(frozen=True, eq=False)
class Component:
    """A CP component: a weight times one vector for each mode. `cancels` numbers those that it largely cancels."""

    weight: float
    vectors: dict[str, Array]
    cancels: list[int]


def by_label(labels: list[Label], numbers: list[Any] | None) -> dict[Label, Any]:
    return {label: math.nan if number is None else number for label, number in zip(labels, numbers or [], strict=False)}


def read_scores(answer: Json, labels: dict[str, list[Label]]) -> Scores | None:
    factors = [factor for factor in answer["factors"] if "residuals" in factor]
    if not factors:
        return None

    def by_mode(name: str) -> dict[str, dict[Label, float]]:
        return {factor["mode"]: by_label(labels[factor["mode"]], factor.get(name)) for factor in factors}

    worst = {tuple(sensor["labels"]): sensor["residual"] for sensor in answer.get("sensors", {}).get("worst", [])}
    return Scores(by_mode("residuals"), by_mode("leverages"), by_mode("observedShares"), worst)


def read_comparison(answer: Json, labels: dict[str, list[Label]], cluster_mode: str | None) -> Comparison | None:
    other = answer.get("comparison")
    if other is None:
        return None
    modes = {each["mode"]: each for each in other["modes"]}
    moves = [move for each in modes.values() for move in each.get("moves", [])]
    return Comparison(
        start=_times.parse(other.get("from")),
        end=_times.parse(other.get("to")),
        relative_error=other["relativeError"],
        angles={mode: np.array(each["angles"], dtype=np.float64) for mode, each in modes.items()},
        movement={mode: by_label(labels[mode], each["movement"]) for mode, each in modes.items()},
        moved_most={mode: [labels[mode][row] for row in each["movedMost"]] for mode, each in modes.items()},
        clusters=by_label(labels[cluster_mode], other.get("clusters"))
        if cluster_mode and cluster_mode in modes
        else {},
        changed={move["label"]: (move["left"], move["joined"]) for move in moves if "left" in move},
    )


def read_components(answer: Json, modes: list[str]) -> list[Component]:
    return [
        Component(each["weight"], dict(zip(modes, map(read_array, each["vectors"]), strict=True)), each["cancels"])
        for each in answer.get("cp", {}).get("components", [])
    ]
