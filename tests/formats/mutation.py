"""Seeded damage to files, for the tests that fuzz their readers."""

import re

WORDS = [
    "0",
    "-1",
    "7",
    "0.5",
    "1e308",
    "1e-308",
    "-1e29",
    "nan",
    "inf",
    "99999999",
    "",
    "x",
    "*",
    "é",
]


def mutated_text(text, chance):
    """One to three changes of a line or a word, as often near the top as anywhere."""
    rows = text.split("\n")
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(min(len(rows), chance.choice([30, len(rows)])))
        kind, words = chance.randrange(8), list(re.finditer(r"\S+", rows[at]))
        if kind == 0:
            rows[at] = ""
        elif kind == 1:
            rows.insert(at, chance.choice(rows))
        elif kind == 2:
            rows[at:] = [rows[at][: chance.randrange(80)]]
        elif words:
            word = chance.choice(words)
            rows[at] = rows[at][: word.start()] + chance.choice(WORDS) + rows[at][word.end() :]
    return "\n".join(rows)


def mutated_bytes(content, chance):
    """The content cut short, or with a few bytes changed."""
    if chance.random() < 0.15:
        return content[: chance.randrange(len(content))]
    changed = bytearray(content)
    for _ in range(chance.randint(1, 4)):
        changed[chance.randrange(len(changed))] = chance.choice([0, 255, chance.randrange(256)])
    return bytes(changed)
