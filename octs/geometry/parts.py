"""The structural parts of a solid: what each is, and the dimensions that sizing needs."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import singledispatch

import numpy as np

from octs.geometry.skin import Skin
from octs.geometry.solids import Arc, Block, Drum, Edge, Lathe, Line, Solid
from octs.geometry.solids.edges import ENDS

# Two faces closer than this share of their width are a plate, and not a pressure hull.
THIN = 0.05
# A bend in an outline supports the plating beside it only if it is at least this sharp.
KNUCKLE = math.radians(30)
# A ring on two crests has the moment qR²/3, as does a straight hull, qL²/2π², this many radii long.
RING_GIRDER = math.pi * math.sqrt(2 / 3)


@dataclass(frozen=True)
class Member:
    """The beam that a part is the skin of, from `centre` ± `length`/2 along `axis` (0, 1 or 2).

    A round one has `depth` = `breadth` = its diameter. A flat one bends across its `depth`.
    """

    centre: tuple[float, float, float]
    axis: int
    length: float
    depth: float
    breadth: float
    round: bool


@dataclass(frozen=True, eq=False)
class Plating:
    """A flat or nearly flat face, `span` metres across between the faces that hold it.

    `gap` is the distance to a parallel face that it could be tied to.
    """

    name: str
    skin: Skin
    span: float
    gap: float = math.inf
    member: Member | None = None


@dataclass(frozen=True, eq=False)
class Shell:
    """A curved face whose `radius` of curvature governs its buckling, `span` metres long.

    A dome curves both ways. A bore has the water on its concave side, so it is in tension.
    """

    name: str
    skin: Skin
    span: float
    radius: float
    dome: bool = False
    bore: bool = False
    member: Member | None = None


@dataclass(frozen=True, eq=False)
class Fin:
    """A level disc with water on both sides, cantilevered from `root` to `tip` radius.

    Its skin is both faces, which are `gap` metres apart.
    """

    name: str
    skin: Skin
    root: float
    tip: float
    gap: float


Part = Plating | Shell | Fin


@singledispatch
def parts_of(solid: Solid) -> list[Part]:
    """With nothing known but its faces, a hull is flat plating throughout."""
    return [Plating("hull", solid.skin(), float(np.ptp(solid.bounds(), axis=0).min()))]


@parts_of.register
def _block(solid: Block) -> list[Part]:
    thin, middle, long = sorted(range(3), key=lambda axis: solid.size[axis])
    # A flap bends about its width, however wide it is; a barge bends along its length.
    along = 2 if thin != 2 else long
    across = middle if along == long else long
    member = Member(
        solid.centre, along, solid.size[along], solid.size[thin], solid.size[across], round=False
    )
    names = ("front and back", "sides", "bottom and deck")
    return [
        Plating(
            names[axis],
            Skin.joined(solid.face(axis, side) for side in (-1, 1)),
            solid.size[middle if axis == thin else thin],
            solid.size[axis],
            member if axis == thin else None,
        )
        for axis in range(3)
    ]


@parts_of.register
def _drum(solid: Drum) -> list[Part]:
    diameter = 2 * solid.radius
    member = Member(solid.centre, solid.axis, solid.length, diameter, diameter, round=True)
    return [
        Shell("shell", solid.side(), solid.length, solid.radius, member=member),
        Plating("ends", solid.ends(), diameter),
    ]


@parts_of.register
def _lathe(solid: Lathe) -> list[Part]:
    fins, edges = _fins(solid)
    parts = [*fins, *(_band(solid, edge, run) for run in _runs(edges) for edge in run)]
    total, seen = Counter(part.name for part in parts), Counter[str]()
    for index, part in enumerate(parts):
        if total[part.name] > 1:
            seen[part.name] += 1
            parts[index] = replace(part, name=f"{part.name} {seen[part.name]}")
    return parts


def _fins(solid: Lathe) -> tuple[list[Part], list[Edge]]:
    """Thin flanges (a face out, a short rim, a face back in), and the edges that are left."""
    fins: list[Part] = []
    edges = list(solid.edges)
    lines = [edge for edge in edges if isinstance(edge, Line)]
    for under, rim, over in zip(lines, lines[1:] + lines[:1], lines[2:] + lines[:2], strict=False):
        root, tip = max(under.start[0], over.end[0]), min(under.end[0], over.start[0])
        heights = [z for line in (under, over) for _, z in (line.start, line.end)]
        joined = under.end == rim.start and rim.end == over.start
        if joined and root < tip and max(heights) - min(heights) < THIN * (tip - root):
            outer = under.between((root - under.start[0]) / (under.end[0] - under.start[0]), 1.0)
            inner = over.between((over.start[0] - root) / (over.start[0] - over.end[0]), 1.0)
            faces = (outer, rim, Line(over.start, inner.start))
            skin = Skin.joined(map(solid.band, faces))
            fins.append(Fin("plate", skin, root, tip, max(heights) - min(heights)))
            edges = [edge for edge in edges if edge not in (under, rim, over)]
            edges += [Line(under.start, outer.start)] if under.start[0] < root else []
            edges += [inner] if over.end[0] < root else []
    return fins, edges


def _runs(edges: list[Edge]) -> list[list[Edge]]:
    """The edges, grouped from knuckle to knuckle."""

    def continues(first: Edge, second: Edge) -> bool:
        a, b = complex(*first.tangent(ENDS)[1]), complex(*second.tangent(ENDS)[0])
        joined = np.allclose(first.at(ENDS)[1], second.at(ENDS)[0])
        return bool(joined and abs(np.angle(b / a)) < KNUCKLE)

    runs: list[list[Edge]] = []
    for edge in edges:
        if runs and continues(runs[-1][-1], edge):
            runs[-1].append(edge)
        else:
            runs.append([edge])
    if len(runs) > 1 and continues(runs[-1][-1], runs[0][0]):
        runs[0] = runs.pop() + runs[0]
    return runs


def _band(solid: Lathe, edge: Edge, run: list[Edge]) -> Part:
    skin, corners = solid.band(edge), np.array([each.at(ENDS) for each in run])
    span = float(np.linalg.norm(np.diff(corners, axis=1), axis=2).sum())
    (r0, z0), (r1, z1) = edge.at(ENDS).tolist()
    length = math.hypot(r1 - r0, z1 - z0)
    if isinstance(edge, Arc):
        a, b = edge.radii
        side = "lower" if z0 + z1 < 2 * edge.centre[1] else "upper"
        if edge.centre[0]:  # a torus buckles as the cylinder that it is bent from
            ring, z = edge.centre
            girder = Member((*solid.axis, z), 0, RING_GIRDER * ring, 2 * b, 2 * a, round=True)
            return Shell(f"{side} shell", skin, 2 * math.pi * ring, max(a, b), member=girder)
        # A flattened spheroid buckles at its pole, and a tall one at its equator.
        radius = a * a / b if b <= a else math.sqrt(2 * b * b - a * a)
        return Shell(f"{side} dome", skin, 2 * a, radius, dome=True)
    if abs(z1 - z0) < 0.25 * length:  # so shallow a cone carries pressure by bending
        across = span if corners[..., 0].min() else 2 * span
        return Plating("bottom" if r1 > r0 else "deck", skin, across)
    radius = max(r0, r1) * length / abs(z1 - z0)
    if z1 < z0:
        return Shell("bore", skin, span, radius, bore=True)
    if r0 != r1:
        return Shell("cone", skin, span, radius)
    member = Member((*solid.axis, (z0 + z1) / 2), 2, length, 2 * r0, 2 * r0, round=True)
    return Shell("side", skin, span, radius, member=member)
