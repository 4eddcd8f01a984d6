"""Small devices in one sea state, which owe nothing to the shipped models' dimensions."""

from octs.model.model import Model

SEA = "sea_states = [{ hs = 2.0, tp = 8.0 }]"

BUOY = f"""format = 1
name = "Buoy"
[parameters]
radius = {{ value = 5.0, min = 1.5, max = 8.0 }}  # a comment
aspect = {{ value = 0.6, min = 0.3, max = 1.5 }}
[resource]
{SEA}
[bodies.buoy]
shape = {{ kind = "ellipsoid", radius = "radius", half_height = "aspect * radius" }}
dofs = ["heave"]
[ptos.generator]
between = ["buoy.heave", "ground"]
damping = "optimal"
stroke = "aspect * radius"
"""

COLUMN = f"""format = 1
name = "Column"
[parameters]
radius = {{ value = 5.0, min = 2.0, max = 9.0 }}
[resource]
{SEA}
[bodies.tube]
shape = {{ kind = "tube", inner_radius = "radius", outer_radius = "1.25 * radius", height = 8 }}
dofs = []
ballast = 0
[bodies.column]
shape = {{ kind = "water_column", radius = "radius", depth = 3 }}
dofs = ["heave"]
[ptos.turbine]
between = ["column.heave", "ground"]
damping = "optimal"
stroke = 3
"""

CYLINDER = f"""format = 1
name = "Cylinder"
[parameters]
length = {{ value = 30.0, min = 20.0, max = 90.0 }}
[resource]
{SEA}
[bodies.hull]
shape = {{ kind = "horizontal_cylinder", radius = 3, length = "length" }}
dofs = ["pitch"]
[ptos.generator]
between = ["hull.pitch", "ground"]
damping = "optimal"
stroke = "12 / length"
"""


def buoy() -> Model:
    return Model.parse(BUOY)


def buoy_with_a_climate_file(folder, hs=2.0) -> Model:
    (folder / "site.csv").write_text(f"hs,tp,probability\n{hs},8,1\n")
    return Model.parse(BUOY.replace(SEA, 'file = "site.csv"'), folder / "buoy.toml")
