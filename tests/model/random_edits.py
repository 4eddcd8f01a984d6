"""Any one of the edits that the editor can make."""

from hypothesis import strategies as st

from octs.common.errors import OctsError
from octs.model import clipboard, edits
from octs.model.arrangement import with_places
from octs.model.connections import connect, disconnect, refusal
from octs.model.graph import AUTOMATIC, graph_of
from octs.model.schema.tables import NODES
from octs.model.templates import add_node, templates

NAMES = st.sampled_from(["buoy", "a b", "größe", "radius", "x", 'q"uote'])


def edited(model, draw):
    graph = graph_of(model)

    def any_of(options):
        return draw(st.sampled_from(options))

    def wire():
        ports = [port for node in graph.nodes.values() for port in (*node.inputs, *node.outputs)]
        pairs = [(a, b) for a in ports for b in ports if refusal(model, a, b) is None]
        return connect(model, *any_of(pairs)) if pairs else model

    nodes = [node for node in graph.nodes if node.section in NODES]
    wires = [wire for wire in graph.wires if wire.source.flow not in AUTOMATIC]
    names = list(model.get(["parameters"], {}))
    choices = [
        lambda: add_node(model, any_of(templates()))[0],
        wire,
        lambda: with_places(model, {any_of(list(graph.nodes)): (draw(st.integers(-99, 99)), 0)}),
        lambda: edits.add_parameter(model, draw(NAMES), 2.0, (0, 9))[0],
    ]
    if wires:
        choices.append(lambda: disconnect(model, any_of(wires).target))
    if names:
        choices.append(lambda: edits.rename_parameter(model, any_of(names), draw(NAMES)))
        choices.append(lambda: edits.remove_parameter(model, any_of(names), -1.5))
    if nodes:
        field = st.sampled_from([("enabled", False), ("repeat", 2), ("repeat", None)])
        choices += [
            lambda: edits.remove_node(model, *any_of(nodes)),
            lambda: edits.rename_node(model, *any_of(nodes), draw(NAMES)),
            lambda: clipboard.pasted(model, clipboard.copied(model, [any_of(nodes), nodes[0]]))[0],
            lambda: edits.with_field(model, [*any_of(nodes).key, (f := draw(field))[0]], f[1]),
        ]
    try:
        return choices[draw(st.integers(0, len(choices) - 1))]()
    except OctsError as error:
        assert "is taken" in str(error) or "can't name a parameter" in str(error)
        return model
