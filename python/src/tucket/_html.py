"""Draws an answer for a notebook. It uses no script and no style sheet, and its text takes the page's colour."""

from __future__ import annotations

from datetime import datetime
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from ._findings import Label
from ._records import Array

if TYPE_CHECKING:
    from ._answer import Answer

_BLUE, _ORANGE, _GREEN = "#0072b2", "#d55e00", "#009e73"
_LINE_COLOURS = (_BLUE, _ORANGE, _GREEN)
_WIDTH, _LINE_HEIGHT, _LEFT = 720, 52, 64
_CELL_WIDTH, _CELL_HEIGHT = 26, 16
# These keep a notebook small, however large the answer is.
_MOST_ROWS, _MOST_COLUMNS, _MOST_NAMES, _LABEL_CHARS = 30, 10, 30, 24


def heading(answer: Answer) -> str:
    if answer.start is None or answer.end is None:
        return f"{answer.network}, slices {answer.indices[0]} to {answer.indices[-1] + 1}"
    return f"{answer.network}, {_name(answer.start)} to {_name(answer.end)} {answer.end.tzname()}"


def summary(answer: Answer) -> str:
    parts = [f"{len(answer.indices):,} slices", "ranks " + ",".join(map(str, answer.ranks))]
    parts += [f"error {answer.relative_error:.3f}", f"{answer.observed_share:.1%} observed"]
    if answer.status != "OK":
        parts.append(answer.status)
    if answer.warnings:
        parts.append(f"{len(answer.warnings)} warning{'s' if len(answer.warnings) > 1 else ''}")
    return ", ".join(parts)


def draw(answer: Answer) -> str:
    warnings = "".join(
        f'<div style="border-left:3px solid {_ORANGE};padding-left:6px;margin-top:4px">{escape(text)}</div>'
        for text in answer.warnings
    )
    findings = "".join(f"<div><b>{escape(title)}:</b> {escape(text)}</div>" for title, text in _findings(answer))
    grids = "".join(_grid(answer, axis) for axis in range(1, len(answer.modes)))
    return (
        '<div style="font:13px/1.5 sans-serif;max-width:760px">'
        f"<div><b>{escape(heading(answer))}</b></div><div>{summary(answer)}</div>{warnings}{_time_chart(answer)}"
        f'<div style="display:flex;flex-wrap:wrap;gap:8px 24px;align-items:flex-start;margin:8px 0">{grids}</div>'
        f"{findings}</div>"
    )


def _findings(answer: Answer) -> list[tuple[str, str]]:
    lines = [("no data" if at < 0 else f"cluster {at}", _names(labels)) for at, labels in answer.groups.items()]
    if answer.scores is not None:
        worst = list(answer.scores.worst_sensors.items())[:3]
        lines.append(("worst fitted", ", ".join(f"{' / '.join(labels)} ({size:.2f})" for labels, size in worst)))
    if answer.comparison is not None:
        lines += [(f"moved most in {mode}", _names(rows)) for mode, rows in answer.comparison.moved_most.items()]
        moves = [
            f"{label} left {left} and joined {joined}" for label, (left, joined) in answer.comparison.changed.items()
        ]
        lines.append(("changed cluster", _names(moves)))
    lines.append(("CP weights", ", ".join(f"{component.weight:.3g}" for component in answer.cp)))
    return [(title, text) for title, text in lines if text]


def _time_chart(answer: Answer) -> str:
    factor = answer.factors[0]
    if len(factor) == 0:
        return ""
    labels = answer.labels[answer.modes[0]]
    positions = np.array([time.timestamp() for time in answer.times] or answer.indices, dtype=np.float64)
    x = _LEFT + (positions - positions[0]) / (np.ptp(positions) or 1) * (_WIDTH - _LEFT - 2)
    # A line ends at a hole in time. The margin lets months and days differ in length.
    holes = np.flatnonzero(np.diff(positions) > 1.5 * np.diff(positions).min(initial=np.inf)) + 1
    parts = []
    for column, colour in enumerate(_LINE_COLOURS[: factor.shape[1]]):
        values, top = factor[:, column], column * _LINE_HEIGHT
        y = top + 4 + (values.max() - values) / (np.ptp(values) or 1) * (_LINE_HEIGHT - 10)
        parts.append(_text(0, top + _LINE_HEIGHT / 2, f"pattern {column}"))
        parts.append(
            f'<path d="{_path(x, y, holes)}" fill="none" stroke="{colour}" stroke-width="1.3"'
            ' stroke-linecap="round" stroke-linejoin="round"/>'
        )
    bottom = min(len(_LINE_COLOURS), factor.shape[1]) * _LINE_HEIGHT + 10
    parts += [_text(_LEFT, bottom, _name(labels[0])), _text(_WIDTH, bottom, _name(labels[-1]), "end")]
    return f'<div style="margin-top:8px">{_svg(_WIDTH, bottom + 4, "The strongest patterns in time", parts)}</div>'


def _path(x: Array, y: Array, holes: np.ndarray[tuple[int, ...], np.dtype[np.intp]]) -> str:
    """Draws only the highest and the lowest point of each pixel's column, so that no peak is lost."""
    columns = np.split(np.arange(len(x)), np.flatnonzero(np.diff(x.astype(int))) + 1)
    drawn = np.unique([rows[pick(y[rows])] for rows in columns for pick in (np.argmin, np.argmax)])
    # A hole that is narrower than a pixel would only fray the line.
    wide = holes[x[holes] - x[holes - 1] >= 1]
    runs = np.split(drawn, np.flatnonzero(np.diff(np.searchsorted(wide, drawn, side="right"))) + 1)
    return "".join("M" + " ".join(f"{x[row]:.1f},{y[row]:.1f}" for row in run) + "h0" for run in runs)


def _grid(answer: Answer, axis: int) -> str:
    """A factor as coloured cells, blue for positive. The rows of a cluster stand together."""
    mode, factor = answer.modes[axis], answer.factors[axis][:, :_MOST_COLUMNS]
    labels = answer.labels[mode]
    clusters = answer.clusters if mode == answer.cluster_mode else {}
    heaviest = np.argsort(-np.linalg.norm(factor * answer.strengths[axis][:_MOST_COLUMNS], axis=1))[:_MOST_ROWS]
    rows = sorted(heaviest.tolist(), key=lambda row: (clusters.get(labels[row], 0), row))
    left = 10 + 7 * max(len(_short(text)) for text in [mode, *(labels[row] for row in rows)])
    right = left + factor.shape[1] * _CELL_WIDTH
    largest = np.abs(factor).max() or 1
    parts = [f'<g font-weight="bold">{_text(left - 6, 12, _short(mode), "end")}</g>']
    parts += [_text(left + (at + 0.5) * _CELL_WIDTH, 12, str(at), "middle") for at in range(factor.shape[1])]
    if clusters:
        parts.append(_text(right + 6, 12, "cluster"))
    for line, row in enumerate(rows, start=1):
        top = line * _CELL_HEIGHT
        parts.append(_text(left - 6, top + 12, _short(labels[row]), "end"))
        parts += [
            f'<rect x="{left + at * _CELL_WIDTH}" y="{top}" width="{_CELL_WIDTH - 1}" height="{_CELL_HEIGHT - 1}"'
            f' fill="{_BLUE if value > 0 else _ORANGE}" fill-opacity="{abs(value) / largest:.2f}">'
            f"<title>{value:.3f}</title></rect>"
            for at, value in enumerate(factor[row])
        ]
        if clusters.get(labels[row], -1) >= 0:
            parts.append(_text(right + 6, top + 12, str(clusters[labels[row]])))
    picture = _svg(right + (52 if clusters else 0), (len(rows) + 1) * _CELL_HEIGHT, f"The patterns in {mode}", parts)
    note = f"<div>the {len(rows)} heaviest of {len(labels):,} rows</div>" if len(rows) < len(labels) else ""
    return f"<div>{picture}{note}</div>"


def _svg(width: float, height: float, description: str, parts: list[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" viewBox="0 0 {width} {height}" role="img"'
        f' aria-label="{escape(description)}" font-size="11" fill="currentColor" style="max-width:100%;height:auto">'
        f"{''.join(parts)}</svg>"
    )


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(text)}</text>'


def _short(label: str) -> str:
    return label if len(label) <= _LABEL_CHARS else label[: _LABEL_CHARS - 1] + "…"


def _name(label: Label) -> str:
    if isinstance(label, datetime):
        return label.replace(tzinfo=None).isoformat(" ", "auto" if label.second or label.microsecond else "minutes")
    return str(label)


def _names(labels: list[Label]) -> str:
    more = f" and {len(labels) - _MOST_NAMES:,} more" if len(labels) > _MOST_NAMES else ""
    return ", ".join(map(_name, labels[:_MOST_NAMES])) + more
