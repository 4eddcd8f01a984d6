"""Finding a key's place in TOML text, which the parsers do not keep."""

import re
from collections.abc import Iterator, Sequence

_PART = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_KEY = rf"{_PART}(?:[ \t]*\.[ \t]*{_PART})*"
_HEADER = re.compile(rf"[ \t]*\[\[?[ \t]*({_KEY})[ \t]*\]\]?[ \t]*(?:#.*)?$")
_ASSIGNMENT = re.compile(rf"[ \t]*({_KEY})[ \t]*=")
_COMMENT = re.compile(r"""(?:[^#"']|"(?:[^"\\]|\\.)*"|'[^']*')*+(#.*)""")


def _split(key: str) -> tuple[str, ...]:
    return tuple(part.strip("\"'") for part in re.findall(_PART, key))


def _keys(lines: list[str]) -> Iterator[tuple[int, tuple[str, ...], re.Match[str]]]:
    """(index, whole key, match) for each line that opens a table or sets a value."""
    table: tuple[str, ...] = ()
    for index, line in enumerate(lines):
        if match := _HEADER.match(line):
            table = _split(match[1])
            yield index, table, match
        elif match := _ASSIGNMENT.match(line):
            yield index, table + _split(match[1]), match


def line_of(text: str, key: Sequence[str | int]) -> int | None:
    """The number of the line that comes closest to setting `key`."""
    wanted = tuple(step for step in key if isinstance(step, str))
    best, longest = None, 0
    for index, found, _ in _keys(text.split("\n")):
        shared = min(len(found), len(wanted))
        if shared > longest and found[:shared] == wanted[:shared]:
            best, longest = index + 1, shared
    return best


def comments(text: str) -> list[str]:
    return [match[1] for line in text.split("\n") if (match := _COMMENT.match(line))]


def without_table(text: str, key: tuple[str, ...]) -> str:
    """The text less a table, its sub-tables, and the comments directly above their headers."""
    lines = text.split("\n")
    headers = [(index, found) for index, found, match in _keys(lines) if match.re is _HEADER]

    def with_comments(index: int) -> int:
        while index and lines[index - 1].lstrip().startswith("#"):
            index -= 1
        return index

    starts = [with_comments(index) for index, _ in headers] + [len(lines)]
    for number in reversed(range(len(headers))):
        if headers[number][1][: len(key)] == key:
            del lines[starts[number] : starts[number + 1]]
    return "\n".join(lines).rstrip("\n") + "\n"


def with_key_renamed(text: str, key: tuple[str, str], name: str) -> str:
    """The text with the last step of `key` spelt `name`, so that its comments stay with it."""
    lines = text.split("\n")
    spelt = (
        name
        if re.fullmatch(r"[A-Za-z0-9_-]+", name)
        else '"' + re.sub(r'(["\\])', r"\\\1", name) + '"'
    )
    for index, found, match in _keys(lines):
        parts = list(re.finditer(_PART, match[1]))
        place = len(parts) - len(found) + 1
        if found[:2] == key and place >= 0:
            start, end = (match.start(1) + edge for edge in parts[place].span())
            lines[index] = lines[index][:start] + spelt + lines[index][end:]
    return "\n".join(lines)
