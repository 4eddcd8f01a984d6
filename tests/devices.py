"""Small models that tests build on, independent of the shipped ones' present dimensions."""

import random

from octs.model.model import Model

SEA = """
[resource]
sea_states = [{ hs = 2.0, tp = 8.0, probability = 1.0 }]
"""

BUOY = """
[parameters]
radius = { value = 5.0, min = 2.0, max = 12.0 }

[bodies.buoy]
shape = { kind = "ellipsoid", radius = "radius", half_height = "radius" }
dofs = ["heave"]

[ptos.generator]
between = ["buoy.heave", "ground"]
damping = "optimal"
"""


def model(*tables, **changes):
    """From TOML tables; `changes` are keyed like `ptos__generator__damping`."""
    made = Model.parse("format = 1\n" + "\n".join(tables))
    for key, value in changes.items():
        made = made.with_value(key.split("__"), value)
    return made


def messages(result, code):
    return [(warning.node, warning.message) for warning in result.warnings if warning.code == code]


def mutations(text, count, seed):
    """Copies of a model file, each with one line damaged."""
    chance = random.Random(seed)
    pieces = [
        "0",
        "-1",
        "1e30",
        "1e-30",
        "inf",
        '""',
        '"x"',
        "[]",
        "{}",
        "[[1]]",
        "true",
        '"ground"',
        '"i"',
    ]
    for _ in range(count):
        lines = text.split("\n")
        index = chance.choice([n for n, line in enumerate(lines) if line and line[0] != "#"])
        words = lines[index].replace(",", " ,").split(" ")
        words[chance.randrange(len(words))] = chance.choice(pieces)
        key = lines[index].partition("=")[0]
        lines[index] = chance.choice(
            ["", " ".join(words), f"{key}= {chance.choice(pieces)}", lines[index][:-2]]
        )
        yield "\n".join(lines)
