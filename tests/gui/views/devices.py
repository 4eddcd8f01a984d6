"""Small solved devices for the views' tests."""

from functools import cache

from octs.model.model import Model
from octs.study.evaluate import analyse

SEAS = """
format = 1
[resource]
sea_states = [
    { hs = 1.0, tp = 6.0, probability = 0.5 },
    { hs = 2.0, tp = 8.0, probability = 0.4 },
    { hs = 3.0, tp = 12.0, probability = 0.1 },
]
[bodies.buoy]
shape = { kind = "ellipsoid", radius = 5.0, half_height = 4.0 }
"""
HEAVING = (
    SEAS
    + """dofs = ["heave"]
[ptos.generator]
between = ["buoy.heave", "ground"]
stroke = 2.0
"""
)
# A pendulum on board, a mooring, and names that would be markup.
SWINGING = (
    SEAS
    + """dofs = ["surge", "heave", "pitch"]
mass = 160e3
[bodies."<b>bob"]
dofs = ["surge", "heave", "pitch"]
position = [0, 0, -2]
mass = 54675
inertia = [4e4, 4e4, 4e4]
[constraints.axle]
kind = "hinge"
between = ["<b>bob", "buoy"]
point = [0, 0, 2]
[ptos.brake]
joint = "axle"
[ptos.winch]
between = ["buoy.heave", "ground"]
damping = 1e5
[couplings.mooring]
between = ["buoy.surge", "ground"]
stiffness = 2e4
"""
)


@cache
def solved(text):
    return analyse(Model.parse(text))
