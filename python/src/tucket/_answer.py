"""A decomposition as NumPy arrays."""

from __future__ import annotations

from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _findings, _html, _times
from ._dataset import to_dataset
from ._errors import require, warn
from ._findings import Comparison, Component, Label, Scores
from ._flags import listed
from ._queries import Json, Selection
from ._records import Array, read_array

if TYPE_CHECKING:
    import xarray


class Answer:
    """The Tucker decomposition of a range, and the findings that the query asked for.

    `modes`, `factors`, `strengths` and the axes of `core` are in the same order, time first. `labels[mode]` names the
    rows of a mode's factor. `raw` is the server's whole answer, for the fields that have no attribute.
    """

    def __init__(self, raw: Json) -> None:
        factors = raw["factors"]
        self.raw: dict[str, Any] = raw
        self.network: str = raw["network"]
        self.status: str = raw["status"]
        self.start: datetime | None = _times.parse(raw.get("from"))
        self.end: datetime | None = _times.parse(raw.get("to"))
        self.ranks: tuple[int, ...] = tuple(raw["ranks"])
        self.relative_error: float = raw["relativeError"]
        self.observed_share: float = raw["observedShare"]
        self.warnings: list[str] = raw.get("warnings", [])

        self.core: Array = read_array(raw["core"])
        self.factors: list[Array] = [read_array(factor) for factor in factors]
        self.strengths: list[Array] = [np.array(factor["strengths"], dtype=np.float64) for factor in factors]
        self.means: Array | None = read_array(raw["means"]) if "means" in raw else None

        self.modes: list[str] = [factor["mode"] for factor in factors]
        runs = raw.get("runs") or [raw]
        self.indices: list[int] = [index for run in runs for index in range(run["fromIndex"], run["toIndex"])]
        self.times: list[datetime] = [datetime.fromisoformat(text) for text in factors[0]["labels"]]
        self.labels: dict[str, list[Label]] = {self.modes[0]: list(self.times or self.indices)}
        for factor in factors[1:]:
            self.labels[factor["mode"]] = factor["labels"] or [str(row) for row in range(factor["shape"][0])]

        clustered: Json = next((factor for factor in factors if "clusters" in factor), {})
        self.cluster_mode: str | None = clustered.get("mode")
        rows = [] if self.cluster_mode is None else self.labels[self.cluster_mode]
        self.clusters: dict[Label, int] = _findings.by_label(rows, clustered.get("clusters"))
        self.firmness: dict[Label, float] = _findings.by_label(rows, clustered.get("firmness"))
        self.scores: Scores | None = _findings.read_scores(raw, self.labels)
        self.comparison: Comparison | None = _findings.read_comparison(raw, self.labels, self.cluster_mode)
        self.cp: list[Component] = _findings.read_components(raw, self.modes)

    @property
    def groups(self) -> dict[int, list[Label]]:
        """The labels in each cluster. Rows with no data are under -1."""
        groups: dict[int, list[Label]] = {}
        for label, cluster in self.clusters.items():
            groups.setdefault(cluster, []).append(label)
        return dict(sorted(groups.items()))

    def reconstruct(self, select: Selection | None = None) -> Array:
        """The cells as the decomposition gives them, in the readings' own units, with one axis for each mode.

        `select` chooses labels by mode, in the order given. Under `diff` and `logdiff`, the cells are the differences.
        """
        self._require_time_factor("reconstruct")
        rows = self._rows(select or {})
        cells = np.tensordot(self.core, self.factors[0], axes=(0, 1))
        # Each product takes the first axis and adds its result as the last, so the axes end in their first order.
        for factor, chosen in zip(self.factors[1:], rows, strict=True):
            cells = np.tensordot(cells, factor[chosen], axes=(0, 1))
        offset, scale = self._scaling()
        cells *= scale[np.ix_(*rows)]
        cells += (offset if self.means is None else self.means)[np.ix_(*rows)]
        if self.raw.get("transform") == "log":
            np.exp(cells, out=cells)
        self._blank_rows_without_data(cells, rows)
        return cells

    def to_xarray(self, *, reconstruction: bool = False) -> xarray.Dataset:
        """The core, the factors and the findings with their labels, and if asked for, the result of `reconstruct`."""
        return to_dataset(self, reconstruction)

    def to_tensorly(self) -> Any:
        """A TuckerTensor on TensorLy's current back end. It is in scaled units, like `core`."""
        tensorly = require("tensorly", "to_tensorly")
        self._require_time_factor("to_tensorly")
        factors = [tensorly.tensor(factor) for factor in self.factors]
        return tensorly.tucker_tensor.TuckerTensor((tensorly.tensor(self.core), factors))

    def __repr__(self) -> str:
        return f"<tucket.Answer {_html.heading(self)}: {_html.summary(self)}>"

    def _repr_html_(self) -> str:
        return _html.draw(self)

    def _require_time_factor(self, purpose: str) -> None:
        if len(self.factors[0]) == 0:
            raise ValueError(f"{purpose} needs the time factor; ask again without time_factor=False")

    def _rows(self, select: Selection) -> list[list[int]]:
        for mode in select:
            if mode not in self.modes[1:]:
                raise ValueError(f"select names {mode!r}, and the modes after time are {', '.join(self.modes[1:])}")
        rows = []
        for mode in self.modes[1:]:
            known = {label: row for row, label in enumerate(self.labels[mode])}
            try:
                rows.append([known[str(label)] for label in listed(select.get(mode, self.labels[mode]))])
            except KeyError as unknown:
                raise ValueError(f"the mode {mode!r} of this answer has no label {unknown}") from None
        return rows

    def _scaling(self) -> tuple[Array, Array]:
        """The offset and the scale of each cell of a slice."""
        scaling = self.raw.get("scaling") or {"offset": [0.0], "scale": [1.0]}
        shape = [len(factor) for factor in self.factors[1:]]
        offset, scale = (np.array(scaling[name]).reshape(scaling.get("shape", -1)) for name in ("offset", "scale"))
        return np.broadcast_to(offset, shape), np.broadcast_to(scale, shape)

    def _blank_rows_without_data(self, cells: Array, rows: list[list[int]]) -> None:
        """Only scores and clusters tell which rows have no data. Without scores, the warnings are passed on."""
        for axis, (factor, chosen) in enumerate(zip(self.raw["factors"][1:], rows, strict=True), start=1):
            for name, mark in (("observedShares", 0), ("clusters", -1)):
                if name in factor:
                    np.moveaxis(cells, axis, 0)[np.array(factor[name])[chosen] == mark] = np.nan
        for message in self.warnings if self.scores is None else []:
            warn(message)
