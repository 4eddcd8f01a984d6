"""Each dock of plots, as the catalogue names it."""

from functools import partial

from octs.gui.views.sheet_view import SheetView
from octs.gui.views.sheets import capture, motions, seas, structure

capture_width = partial(SheetView, maker=capture.capture_width)
response = partial(SheetView, maker=motions.response)
coefficients = partial(SheetView, maker=motions.coefficients)
sea_states = partial(SheetView, maker=seas.sea_states)
ptos = partial(SheetView, maker=seas.ptos)
joint_loads = partial(SheetView, maker=structure.joint_loads)
steel = partial(SheetView, maker=structure.steel)
