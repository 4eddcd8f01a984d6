"""Tying an error or a warning to the node that it is about."""

from octs.common.errors import OctsError
from octs.common.notices import Notice
from octs.model.references import Reference

# A result with one of these has no indicator, and the optimiser passes over it.
INFEASIBLE = "infeasible"


def node_key(section: str, name: str, *inner: str) -> tuple[str, ...]:
    """The place in the file; all copies of a repeated node have the same."""
    return (section, Reference.parse(name).name, *inner)


def body_error(name: str, cause: str, *inner: str) -> OctsError:
    return OctsError(cause, key=node_key("bodies", name, *inner))


def body_notice(name: str, message: str, code: str) -> Notice:
    return Notice(name, message, code, "bodies")
