"""Columns of height and period: time series, and lists of sea states with their occurrence."""

import math
from collections.abc import Sequence

import numpy as np

from octs.common import limits
from octs.common.arrays import Floats, Ints
from octs.formats.climates import names
from octs.formats.climates.bins import parse_bin
from octs.formats.climates.dates import date_columns
from octs.formats.climates.reading import (
    Account,
    Reading,
    binned,
    check_seas,
    is_code,
    is_sea,
    settle_period,
    shares,
)
from octs.formats.climates.records import Block, series_reading, usable
from octs.waves.spectra import Period

# The optional columns of a list, named as in a model file, and the range of each.
_EXTRAS = {"gamma": (1.0, 20.0), "direction_deg": (-360.0, 360.0), "spreading": (0.5, 1e4)}
_LONGEST_LIST = 1000


def height_column(headings: Sequence[str]) -> int | None:
    """The column of significant heights, if another column holds a period."""
    heights = _heights(headings)
    return heights[0] if heights and _periods(headings) else None


def _heights(headings: Sequence[str]) -> list[int]:
    ranks = [None if names.periods_named(name) else names.height_rank(name) for name in headings]
    best = min((rank for rank in ranks if rank is not None), default=-1)
    return [column for column, rank in enumerate(ranks) if rank == best]


def _periods(headings: Sequence[str]) -> list[int]:
    found = [n for n, name in enumerate(headings) if names.is_period(name)]
    return [n for n in found if names.height_rank(headings[n]) is None]


def read_series(blocks: list[Block], asked: Period | None) -> Reading:
    block, account = blocks[0], Account()
    weight = _weight_column(block)
    account.details["Form"] = "time series" if weight is None else "list of sea states"
    account.details["Layout"] = f"{block.table.layout}; headings on line {block.line}"
    if weight is not None and len(blocks) > 1:
        cause = "the headings come again, as if for a second list. Keep one list to a file"
        raise block.table.error(cause, blocks[1].line)

    kind = _choose_period(blocks, asked, account)
    faults: dict[int, str] = {}
    parts = [_read(each, _period_column(each, kind), faults) for each in blocks]
    lines, hs, period = (np.concatenate(part) for part in zip(*parts, strict=True))
    _describe(block, kind, account)
    if weight is None:
        return series_reading(blocks, lines, hs, period, kind, faults, account)
    return _listed(block, weight, lines, hs, period, kind, faults, account)


def _labelled(block: Block) -> dict[Period, int]:
    """The first column of each kind of period, in order of preference."""

    def doubt(column: int) -> tuple[bool, bool]:
        # In ERA5 the peak period is pp1d, and tp is the total precipitation.
        return bool(names.cycle(block.names[column])), "pp1d" not in block.names[column].lower()

    surest = sorted(_periods(block.names), key=doubt)
    kinds = {n: names.periods_named(block.names[n]) for n in surest}
    columns = {kind: [n for n in kinds if kinds[n] == [kind]] for kind in names.PERIOD_NAMES}
    return {kind: found[0] for kind, found in columns.items() if found}


def _period_column(block: Block, kind: Period) -> int:
    labelled = _labelled(block)
    unlabelled = [n for n in _periods(block.names) if len(names.periods_named(block.names[n])) != 1]
    if kind in labelled:
        return labelled[kind]
    if len(others := unlabelled or list(labelled.values())) == 1:
        return others[0]
    listed = " and ".join(f"'{block.names[column]}'" for column in others[:6])
    raise block.table.error(
        f"no column is named as the {names.PERIOD_NAMES[kind]}; the periods are {listed}. "
        f"Choose one that the file has, or head a column '{kind.title()}'",
        block.line,
    )


def _choose_period(blocks: list[Block], asked: Period | None, account: Account) -> Period:
    block = blocks[0]
    labelled = _labelled(block)
    if asked or len(labelled) < 2:
        heading = block.names[_period_column(block, asked)] if asked else ""
        named = names.periods_named(heading) if asked else list(labelled)
        return settle_period(block.table, block.line, named, asked, account)
    # Buoys keep a column for a period that they don't measure, so look at what is filled in.
    filled = dict.fromkeys(labelled, 0)
    step = max(1, len(block.table) // 2000) | 1
    for each in blocks:
        columns = _labelled(each)
        for after in range(each.first.line - 1, each.until or len(block.table), step * 7):
            for _, cells in block.table.split(after, after + 7):
                for kind in filled.keys() & columns.keys():
                    cell = "".join(cells[columns[kind] : columns[kind] + 1])
                    filled[kind] += 0 < block.table.number(cell) < 50
    return next(kind for kind in filled if filled[kind] >= 0.8 * max(filled.values()))


def _read(block: Block, column: int, faults: dict[int, str]) -> tuple[Ints, Floats, Floats]:
    height = _heights(block.names)[0]
    lines, values = block.read([height, column], faults)
    hs, period = values.T
    if faults and _weight_column(block) is not None:  # a list may give its bins as ranges
        for n in np.flatnonzero(np.isnan(hs + period)):
            row = next(block.table.rows(lines[n] - 1, lines[n]), None)
            bins = [row and parse_bin(row.cell(c), block.table) for c in (height, column)]
            if row and len(row.cells) == block.width and bins[0] and bins[1]:
                hs[n], period[n] = sum(bins[0]) / 2, sum(bins[1]) / 2
                if math.isfinite(hs[n] + period[n]):
                    faults.pop(row.line, None)
    size = names.height_unit(block.names[height])[1]
    # 99 is a code in metres and in feet, but a height in centimetres.
    hs = np.where(is_code(hs) & ((size > 0.1) | ~is_sea(3 * hs * size, period)), np.nan, hs * size)
    if cycle := names.cycle(block.names[column]):
        period = cycle / np.where((period > 1e-9) & (period < 9), period, np.nan)
    return lines, hs, period


def _describe(block: Block, kind: Period, account: Account) -> None:
    height, *rivals = (block.names[column] for column in _heights(block.names))
    period = block.names[_period_column(block, kind)]
    account.details["Height"] = f"column '{height}', in {names.height_unit(height)[0]}"
    inverse = "the inverse of " if names.cycle(period) else ""
    account.details["Period"] = f"{inverse}column '{period}', as the {names.PERIOD_NAMES[kind]}"
    if rivals:
        account.doubt(
            "columns",
            f"Both '{height}' and '{rivals[0]}' look like the significant height, and the first "
            "was used. To use another, delete or rename the columns before it.",
        )


def _weight_column(block: Block) -> int | None:
    if date_columns(block.names, block.first.cells):
        return None
    taken = {*_heights(block.names), *_periods(block.names)}
    found = [n for n, name in enumerate(block.names) if n not in taken and names.is_weight(name)]
    rows = list(block.table.rows(block.first.line - 1, block.first.line + 30))
    for column in found:
        values = block.table.numbers([row.cell(column) for row in rows])
        # "N" may number the rows, "hours" may be a clock, and "P" may be power.
        if block.names[column].lower() in ("p", "w", "f") and np.nansum(values) > 102:
            continue
        steps = np.diff(values)
        counts_up = len(steps) > 1 and steps[0] >= 1 and np.allclose(steps, steps[0])
        if not counts_up or names.is_surely_weight(block.names[column]):
            return column
    return None


def _listed(
    block: Block,
    column: int,
    lines: Ints,
    hs: Floats,
    period: Floats,
    kind: Period,
    faults: dict[int, str],
    account: Account,
) -> Reading:
    """Every row of a list carries weight, so one that can't be read is an error."""
    table, heading = block.table, block.names[column]
    weights = _aligned(block, column, lines, faults)
    # A row of totals or a footnote has neither a height nor a period.
    closing = np.isnan(hs) & np.isnan(period) & (np.cumsum(~np.isnan(hs[::-1]))[::-1] == 0)
    faults = {line: cause for line, cause in faults.items() if line not in lines[closing]}
    weights[is_code(weights) & (weights < 0)] = np.nan
    faults |= {int(line): "has an occurrence below zero" for line in lines[weights < 0]}
    rows = ~closing & (weights != 0)
    if not rows.any():
        raise table.error(f"no sea state has an occurrence in '{heading}'", block.line)
    good = np.zeros_like(rows)
    good[rows] = usable(lines[rows], hs[rows], period[rows], faults, table)
    if faults:
        raise table.error(f"the row {faults[min(faults)]}", min(faults))
    good &= weights > 0
    check_seas(table, block.first.line, hs[good], period[good], weights[good])
    if skipped := int((rows & ~good).sum()):
        account.doubt(
            "unreadable",
            f"Left out {skipped} of the sea states for want of a height, a period or an "
            f"occurrence, the first on line {lines[rows & ~good][0]}. Fill them in.",
        )
    share = shares(weights[good], "percent" in names.words(heading), account)
    account.details["Occurrence"] = f"column '{heading}': {account.details['Occurrence']}"
    waves = hs[good] > 1e-4
    states = hs[good][waves], period[good][waves], share[waves]
    extras = {key: values[good][waves] for key, values in _extras(block, lines).items()}
    if len(share) > limits.SEA_STATES and extras:
        raise table.error(f"the list is over the limit of {limits.SEA_STATES:,} sea states")
    if len(share) > _LONGEST_LIST and not extras:
        states = binned(*states)
    return Reading(*states, kind, account, int(good.sum()), skipped, extras)


def _aligned(block: Block, column: int, lines: Ints, faults: dict[int, str]) -> Floats:
    """One more column's figures, for the records on `lines`."""
    found, values = block.read([column], faults)
    by_line = dict(zip(found.tolist(), values[:, 0].tolist(), strict=True))
    return np.array([by_line.get(line, math.nan) for line in lines.tolist()])


def _extras(block: Block, lines: Ints) -> dict[str, Floats]:
    extras = {}
    for column, name in enumerate(name.lower() for name in block.names):
        if name in _EXTRAS:
            faults: dict[int, str] = {}
            values, (low, high) = _aligned(block, column, lines, faults), _EXTRAS[name]
            if wrong := [*faults, *lines[(values < low) | (values > high)].tolist()]:
                raise block.table.error(f"{name} must be from {low:g} to {high:g}", min(wrong))
            extras[name.removesuffix("_deg")] = np.radians(values) if "deg" in name else values
    return extras
