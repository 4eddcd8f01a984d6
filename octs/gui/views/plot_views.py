"""Each dock of plots, as the catalogue names it."""

from functools import partial

from octs.gui.views.sheet_view import SheetView
from octs.gui.views.sheets import capture

capture_width = partial(SheetView, maker=capture.capture_width)
