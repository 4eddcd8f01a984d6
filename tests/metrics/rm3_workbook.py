"""The US Department of Energy's cost and performance workbook for RM3."""

import numpy as np
from python_calamine import CalamineWorkbook


def rm3_tables(shared):
    """Hs, Te, probability and absorbed power in W, each (20, 16)."""
    book = CalamineWorkbook.from_path(str(shared / "data" / "rm3" / "RM3-CBS.xlsx"))
    rows = book.get_sheet_by_name("Performance & Economics").to_python(skip_empty_area=False)
    counts, power = (np.array([row[4:20] for row in rows[n : n + 20]], float) for n in (23, 72))
    te, hs = np.meshgrid(rows[22][4:20], [row[3] for row in rows[23:43]])
    return hs, te, counts / counts.sum(), 1e3 * power
