"""What the headings of a climate file mean.

The names are those of NDBC, CDIP, Copernicus Marine, ERA5, WAVEWATCH III, SWAN, Puertos del
Estado, Candhis and the US hindcasts, and the usual words in a few languages.
"""

import math
import re
import unicodedata
from functools import lru_cache

from octs.waves.spectra import Period

PERIOD_NAMES: dict[Period, str] = {
    "te": "energy period Te",
    "tp": "peak period Tp",
    "tz": "zero-crossing period Tz",
    "tm": "mean period Tm01",
}  # in order of preference: Te fixes the wave power whatever the spectrum's shape


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """Lower-case words without accents or punctuation. A minus before 1 stays, as in Tm-10."""
    text = unicodedata.normalize("NFKD", text.replace("ω", "omega").replace("%", " percent "))
    text = "".join(char for char in text if not unicodedata.combining(char)).casefold()
    text = re.sub(
        r"(?<![a-z])t[\s_{]*m?[\s_({]*-\s?1(?![1-9]|\.[1-9])", "t minus1", text.replace("ø", "o")
    )
    return " ".join(re.findall(r"[a-z0-9]+", text))


def _names(*patterns: str) -> re.Pattern[str]:
    """Any of the patterns as whole words, where a space is optional and an s may follow."""
    either = "|".join(patterns).replace(" ", " ?")
    return re.compile(rf"\b(?:wave)?(?:{either})(?:s|sec)?\b")


# From the surest name for the significant height to the least sure.
_HEIGHTS = (
    _names("wvht", "v?h m [0o]"),
    _names("h s", "h sig[a-z]*", r"sig[a-z]* (wave )?(height|hgt|ht)"),
    _names(r"(altura|hauteur|altezza)( \w+){0,3} sig[a-z]*", "sig[a-z]* (wellenhohe|golfhoogte)"),
    _names("swh", "h 1 3d?", "vavh", "vghs", "htsgw(sfc)?", "wave (height|hgt|ht)"),
    re.compile(r"^(h|height|altura|hauteur|wellenhohe)( (m|cm|mm|ft))?$"),
)
_PERIODS: dict[Period, re.Pattern[str]] = {
    "te": _names(
        "t e",
        "t minus1( 0)?",
        "v?tm 1 0",
        "t 0 m 1",
        "tm m 1 0?",
        "energy (wave )?period",
        "inverse frequency moment",
        r"period[eo]( \w+){0,2} energ[a-z]*",
        "energieperiode",
    ),
    "tp": _names(
        "t p",
        "dpd",
        "vtpk",
        "pp1d",
        "pwp",
        "r?t peak",
        "t pic",
        "tps(moo)?",
        "f p(eak)?",
        "(omega|w) p",
        "(peak|dominant|modal) (spectral )?(wave )?(period|per|freq(uency)?)e?",
        "period at( [a-z]+){0,4} maximum",
        "(period[eo]|frequence)( [a-z]+){0,2} (pico?|picco)",
    ),
    "tz": _names(
        "t z", "apd", "v?t m? [0o] 2", "tm 2", "mp2", "vtza", r"zero (up |down )?cross[a-z]*"
    ),
    "tm": _names("v?t m? [0o] 1", "tm 1", "mp1", "mean absolute (wave )?period"),
}
_VAGUE_PERIOD = _names(
    "period[eo]?", "mwp", "t (m|mean|avg|av|a|1 3)", "th 1 3d?", "^t( s| sec)?$", "^ts$"
)
# Parts of the sea, extremes, flags and statistics, whose names hold those above.
_OTHER = _names(
    r"swell\d?|wind( sea| wave)?|mar de (fondo|viento)",
    r"ww|sw\d|p[1-9]|partition|h?max(?!imum$)|maxim[ao]|^maximum|h?rms|qc|flag|quality|std|stdev",
    r"dir|direction|direccion|spread|error|precipitation|temp|temperature|return|sampling",
)
_WEIGHT = _names(
    r"prob[a-z]*|weight[a-z]*|occ(urr?ence)?|percent(age)?|pct|per cent|share|fraction|count",
    r"freq(uency|uence)?|frecuencia|haufigkeit|jpd|duration|hours|hrs|(h|hr|days) (per )?y(ea)?r",
    r"^(n|p|w|f|number|records|observations|obs)$",
)
_LENGTHS = {"cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048, "foot": 0.3048}


def _is_other(text: str) -> bool:
    return bool(_OTHER.search(re.sub(r"wind (waves?|sea) (and )?swell", "", text)))


def height_rank(heading: str) -> int | None:
    """How surely a heading names the significant wave height: 0 is surest, None not at all."""
    text = words(heading)
    if _is_other(text):
        return None
    return next((rank for rank, names in enumerate(_HEIGHTS) if names.search(text)), None)


def periods_named(text: str) -> list[Period]:
    """Every kind of period that a heading or a title mentions."""
    text = words(text)
    return [kind for kind, names in _PERIODS.items() if names.search(text)]


def is_period(heading: str) -> bool:
    """Whether a heading names a period of the whole sea, of a known kind or not."""
    text = words(heading)
    return not _is_other(text) and bool(periods_named(heading) or _VAGUE_PERIOD.search(text))


def is_weight(heading: str) -> bool:
    """Whether a heading names how often a sea state occurs."""
    text = words(heading)
    return bool(_WEIGHT.search(text)) and not re.search(r"\b(hz|rad|peak|humidity)\b", text)


def is_surely_weight(heading: str) -> bool:
    return bool(re.search(r"prob|weight|occ|percent|share|fraction", words(heading)))


def is_output(title: str) -> bool:
    """Whether a title is that of a table of power or energy, which looks like one of occurrence."""
    pattern = r"power matrix|annual energy|energy (matrix|distribution|production)|\b[km]wh\b"
    return bool(re.search(pattern, words(title)))


def height_unit(heading: str) -> tuple[str, float]:
    """The unit of length that a heading states, or metres, and its size in m."""
    unit = next((word for word in words(heading).split() if word in _LENGTHS), "m")
    return unit, _LENGTHS.get(unit, 1.0)


def cycle(heading: str) -> float | None:
    """For a frequency, the number that it divides to give the period: 1 for Hz, 2π for rad/s."""
    text = words(heading)
    if re.search(r"\b(rad|omega ?p?|w ?p)\b", text):
        return 2 * math.pi
    is_frequency = re.search(r"\b(hz|f ?p(eak)?)\b|(peak|dominant) ?(wave ?)?freq|^frequence", text)
    return 1.0 if is_frequency else None
