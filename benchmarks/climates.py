"""Reading a million-row time series, against pandas reading the same two columns."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from octs.formats.climates.read import read_climate

ROWS = 1_000_000


def seconds(job: Callable[..., object], *args: object, **options: object) -> float:
    start = time.process_time()
    job(*args, **options)
    return time.process_time() - start


def main() -> None:
    random = np.random.default_rng(0)
    hs = random.lognormal(0.5, 0.45, ROWS).round(2)
    tp = (5 + 1.5 * hs + random.uniform(0, 6, ROWS)).round(2)
    stamps = (np.datetime64("1990-01-01T00:00") + 10 * np.arange(ROWS)).astype(str).tolist()
    records = list(zip(stamps, hs.tolist(), tp.tolist(), strict=True))
    plain = "time,WVHT,DPD\n" + "".join(f"{at},{h},{t}\n" for at, h, t in records)
    spaced = str.maketrans("-T:", "   ")
    rest = "99.00 295 1017.2  15.8  13.4 999.0 99.0 99.00"
    ndbc = (
        "#YY MM DD hh mm WDIR WSPD GST WVHT DPD APD MWD PRES ATMP WTMP DEWP VIS TIDE\n"
        + "".join(
            f"{at.translate(spaced)} 222  1.7 99.0 {h:5.2f} {t:5.2f} {rest}\n"
            for at, h, t in records
        )
    )
    forms: dict[str, tuple[str, dict[str, str]]] = {
        "CSV": (plain, {}),
        "Semicolons and decimal commas": (
            plain.replace(",", ";").replace(".", ","),
            {"sep": ";", "decimal": ","},
        ),
        "NDBC standard, 18 columns": (ndbc, {"sep": r"\s+"}),
    }
    print("| A million rows | OCTS (s) | pandas, told the format (s) | Ratio |")
    print("| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for n, (name, (text, options)) in enumerate(forms.items()):
            (path := Path(folder) / f"{n}.txt").write_text(text, encoding="utf-8")
            ours = seconds(read_climate, path)
            peer = seconds(pd.read_csv, path, usecols=["WVHT", "DPD"], **options)
            print(f"| {name} | {ours:.1f} | {peer:.1f} | {ours / peer:.1f} |")


if __name__ == "__main__":
    main()
