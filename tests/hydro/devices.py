"""Devices, as solids, that the hydrodynamic tests share."""

from octs.geometry.solids import Block, Drum, Lathe
from octs.geometry.solids.edges import quadrants


def ellipsoid(radius=5.0, half_height=None, at=(0.0, 0.0, 0.0)):
    return Lathe(tuple(quadrants((0.0, 0.0), (radius, half_height or radius), 2))).placed(at)


def tube(inner, outer, bottom, top):
    return Lathe.of_outline([(inner, bottom), (outer, bottom), (outer, top), (inner, top)])


def torus(radius=8.0, section=2.0):
    return Lathe(tuple(quadrants((radius, 0.0), (section, section), 4)))


def rm3():
    float_ = Lathe.of_outline([(3, -3), (5, -3), (10, -2), (10, 2), (3, 2)])
    spar = Lathe.of_outline([(0, -29), (15, -29), (15, -28.9), (3, -28.9), (3, 9), (0, 9)])
    return (float_,), (spar,)


def water_column(piston=-3.0):
    return (tube(4, 5, -6, 3),), (tube(0, 4, piston, 0),)


def flap():
    return Block((2.0, 20.0, 12.0), (0.0, 0.0, -4.0))


def frame():
    along = [Drum(1.5, 30.0, (0.0, y, -12.0)) for y in (-9.0, 9.0)]
    return (*along, *(Drum(1.5, 14.6, (x, 0.0, -12.0), axis=1) for x in (-13.5, 13.5)))


def drums(count=5, radius=3.0, length=25.0, gap=1.0):
    places = [(n - (count - 1) / 2) * (length + gap) for n in range(count)]
    return tuple((Drum(radius, length, (x, 0.0, 0.0)),) for x in places)
