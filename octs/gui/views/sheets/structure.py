"""The joints' loads, and where the steel goes."""

from collections import defaultdict

import numpy as np

from octs.common.numbers import figure
from octs.gui.plots.figures import Bars
from octs.gui.quantities import quantity
from octs.gui.views.sheets.seas import sea_sheet
from octs.gui.views.sheets.sheet import Nothing, Request, Sheet, body_node, node_named, scaled
from octs.model.nodes import NodeId

_PURPLE = 2  # the series that joints have on the canvas
_MEASURES = {"Force": ("force_n", "N"), "Moment": ("moment_n_m", "N·m")}


def joint_loads(request: Request) -> Sheet:
    result = request.analysis.result
    if not result.constraints:
        raise Nothing(
            "There are no joints. A hinge, a slider or any other constraint shows its load here."
        )
    nodes = {name: node_named("constraints", name) for name in result.constraints}
    if request.choose("Sea", {"In the design sea": False, "In each sea state": True}):
        name = request.choose("Joint", {name: name for name in nodes}, nodes)
        key, unit = request.choose("Load", _MEASURES)
        values = np.array([getattr(sea.constraints[name], key) for sea in result.sea_states])
        return sea_sheet(result, "Largest in an hour", _tidy(values), unit, "Less the static load")
    figures = []
    for title, (key, unit) in _MEASURES.items():
        pairs = [
            (getattr(c.design, key), getattr(c.static, key)) for c in result.constraints.values()
        ]
        (design, static), unit = scaled(_tidy(np.array(pairs).T), unit)
        notes = [f"{figure(value)} {unit} at rest" if value else "" for value in static]
        if design.any():
            faint, colours = request.faint(list(nodes.values())), [_PURPLE] * len(nodes)
            figures.append(Bars(list(nodes), design, f"{title} ({unit})", notes, colours, faint))
    if not figures:
        raise Nothing(
            "No joint carries a load: each acts only on motions that its bodies already hold. "
            "Free those motions to see the loads."
        )
    sea = result.design_wave
    caption = f"At rest, plus an hour's largest in Hs {sea.hs_m:.4g} m, Tp {sea.tp_s:.3g} s"
    return Sheet(figures, caption, [list(nodes.values())] * len(figures))


def _tidy(loads: np.ndarray) -> np.ndarray:
    """What a joint leaves free carries only rounding error, which would get a scale of its own."""
    return np.where(loads < 1e-5, 0.0, loads)


def steel(request: Request) -> Sheet:
    result = request.analysis.result
    # The copies of a repeated body, and like parts of one body, share a bar.
    masses: dict[tuple[NodeId, str], float] = defaultdict(float)
    thickest: dict[tuple[NodeId, str], tuple[float, str]] = {}
    for name, body in result.bodies.items():
        node = body_node(request.analysis.device.spec, name)
        for part in body.parts:
            key, sized = (node, part.name), (part.thickness_m, part.criterion)
            masses[key] += part.mass_kg
            thickest[key] = max(thickest.get(key, sized), sized)
        if body.steel_kg and not body.parts:
            masses[node, ""] += body.steel_kg
    if not masses:
        raise Nothing("No steel is known. Give a body a shape to have it sized, or give its steel.")
    order = sorted(masses, key=masses.__getitem__, reverse=True)
    nodes = [node for node, _ in order]
    values, unit = scaled(np.array([masses[key] for key in order]), "kg")
    notes = [
        f"{1e3 * thickest[key][0]:.3g} mm, {thickest[key][1]}" if key in thickest else "as given"
        for key in order
    ]
    bodies = list(dict.fromkeys(node for node, _ in masses))
    colours = [bodies.index(node) for node in nodes]
    several = len(bodies) > 1
    labels = [f"{n.name}: {part}" if part and several else part or n.name for n, part in order]
    total = (
        "Some steel is not known"
        if result.steel_kg is None
        else f"{quantity(result.steel_kg, 'kg')} in all"
    )
    caption = f"{total}, for a {result.design_wave.height_m:.3g} m wave. "
    caption += "Each bar gives its thickest plate, and what governs that"
    bars = Bars(labels, values, f"Steel ({unit})", notes, colours, request.faint(nodes))
    return Sheet([bars], caption, [nodes])
