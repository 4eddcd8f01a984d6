"""The dates of a series, however they are spelt, and how much of the year they cover."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta

import numpy as np

from octs.common.arrays import Floats
from octs.formats.cells import parse_number, tidy
from octs.formats.climates.names import words
from octs.formats.climates.reading import Account

_PARTS = (
    re.compile(r"(yy|yyyy|yr|year|aa|aaaa|an[on]o?|annee|jahr|jaar)\b"),
    re.compile(r"(mm|mo|mon|mth|month|mes|mois|monat|maand)\b"),
    re.compile(r"(dd|dy|day|dia|jour|tag|dag)\b(?! of)"),
)
_STAMP = re.compile(r"date|time|fecha|datum|zeit|^data\b|^utc|^gmt|yyyy|^$")
# English, French, German, Spanish, Portuguese, Italian and Dutch.
_MONTHS = (
    "jan|ene|gen", "fe[bv]", "ma?r|maa|maer", "a[pbv]r", "ma[yig]|mei", "jun|juin|giu",
    "jul|juil|lug", "aug|ago|aou", "se[pt]", "o[cktu]t", "nov", "d[ei][cz]",
)  # fmt: skip
_CLOCK = re.compile(
    r"T?(?<![\d:])\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[AP]M)?( ?[-+]\d\d:?\d\d\b)?", re.I
)
_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_Triple = tuple[int, int, int]


def date_columns(headings: Sequence[str], first: Sequence[str]) -> list[int]:
    """The columns of year, month and day, or the one of whole dates, or none."""
    names = [words(heading) for heading in headings]
    parts = [[n for n, name in enumerate(names) if part.match(name)] for part in _PARTS]
    if parts[0] and parts[1] and parts[0][0] != parts[1][0]:
        return [found[0] for found in parts if found]
    for column, (name, cell) in enumerate(zip(names, first, strict=False)):
        is_figure = not np.isnan(parse_number(cell))
        if (not is_figure or (name and _STAMP.search(name))) and _dates([[cell]])[0]:
            return [column]
    return []


def is_dated(headings: Sequence[str]) -> bool:
    """Whether any heading speaks of dates or times, even ones that can't be read."""
    return any(
        name and (_STAMP.search(name) or _PARTS[0].match(name)) for name in map(words, headings)
    )


def _month(word: str) -> int | None:
    return next((n for n, names in enumerate(_MONTHS, 1) if re.match(names, word)), None)


def _triple(cells: Sequence[str]) -> _Triple | None:
    """The three numbers of a date: year first where that is known, else as written."""
    if len(cells) > 1:
        numbers = [_month(words(cell)) or parse_number(cell) for cell in [*cells, "15"][:3]]
        if not all(0 <= number < 1e4 for number in numbers):
            return None
        return _year(int(numbers[0])), int(numbers[1]), int(numbers[2])
    text = tidy(cells[0])
    if compact := re.match(r"(19\d\d|20\d\d)(0\d|1[012])([0-3]\d)((\d\d){0,3})(?!\d)", text):
        return int(compact[1]), int(compact[2]), int(compact[3])
    if not np.isnan(number := parse_number(text)):
        return _counted(number)
    tokens = re.findall(r"\d{1,9}|[a-z]{3,}", words(_CLOCK.sub(" ", text)))
    figures = [int(token) for token in tokens if token.isdigit()]
    months = [month for token in tokens if (month := _month(token))]
    if months and len(figures) >= 2:
        year, day = figures[:2] if figures[0] > 31 else figures[1::-1]
        return _year(year), months[-1], day
    return (figures[0], figures[1], figures[2]) if len(figures) >= 3 else None


def _counted(number: float) -> _Triple | None:
    """A spreadsheet's or MATLAB's count of days, or Unix seconds or milliseconds, since 1950."""
    for days in (number - 25569, number - 719529):
        if -7305 < days < 47500:
            break
    else:
        days = number / 86400 / (1000 if number > 1e11 else 1)
        if not 1000 < days < 47500:
            return None
    day = date(1970, 1, 1) + timedelta(days=int(days // 1))
    return day.year, day.month, day.day


def _year(number: int) -> int:
    return number if number > 99 else number + (1900 if number >= 60 else 2000)


def _dates(stamps: Sequence[Sequence[str]]) -> list[date | None]:
    """Day, month and year in the order that fits most dates, and then makes them closest."""
    triples = [_triple(stamp) for stamp in stamps]
    readings = []
    for order in ((0, 1, 2), (2, 1, 0), (2, 0, 1)):
        days = {}
        for triple in filter(None, set(triples)):
            year, month, day = (triple[n] for n in order)
            with suppress(ValueError):
                days[triple] = date(_year(year), month, day)
        span = (max(days.values()) - min(days.values())).days if days else 0
        readings.append((-len(days), span, days))
    best = min(readings, key=lambda reading: reading[:2])[2]
    return [best.get(triple) if triple else None for triple in triples]


def check_coverage(stamps: Sequence[Sequence[str]], power: Floats, account: Account) -> None:
    """Warn unless an even sample of a series' dates, with their wave powers, fills the year."""
    days = _dates(stamps)
    known = [day for day in days if day]
    if len(known) <= 0.9 * len(days):
        account.doubt(
            "undated",
            "The records have neither occurrences nor dates that can be read, so each counts "
            "equally and they may not stand for a whole year. Add a column named 'date' or "
            "'probability'.",
        )
        return
    span = account.details["Dates"] = f"{min(known)} to {max(known)}"
    months = np.array([day.month - 1 for day in known])
    counts, lengths = np.bincount(months, minlength=12), _DAYS
    absent = counts < 0.25 * lengths / lengths.sum() * len(known)
    if absent.any():
        account.doubt(
            "part-year",
            f"The record covers only part of the year: it runs from {span}, with few or no "
            f"usable records in {_listed(absent.tolist())}. Waves are seasonal, so its mean is "
            "not an annual one. Use whole years.",
        )
        return
    power = power[[day is not None for day in days]]
    balanced = np.average(np.bincount(months, power) / counts, weights=lengths)
    if balanced and abs(bias := power.mean() / balanced - 1) > 0.05:
        account.doubt(
            "part-year",
            f"The record, from {span}, covers some months more than others, which makes its wave "
            f"power about {abs(bias):.0%} too {'high' if bias > 0 else 'low'} for a year "
            "(over 5% is doubtful). Use whole years with few gaps.",
        )


def _listed(months: list[bool]) -> str:
    runs = re.finditer("1+", "".join(str(int(month)) for month in months))
    ends = [(_NAMES[run.start()], _NAMES[run.end() - 1]) for run in runs]
    return ", ".join(first if first == last else f"{first} to {last}" for first, last in ends)
