"""Solve a model at its site: power, steel, and steel per metre of capture width."""

import argparse

from octs.cli import shared
from octs.cli.shared import figure, print_table
from octs.study.accuracy import check_accuracy
from octs.study.evaluate import evaluate
from octs.study.result import Result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    shared.add_json(parser)
    parser.add_argument("--check", action="store_true", help="estimate the error by a finer solve")
    parser.add_argument("--sea-states", action="store_true", help="list every sea state too")


def run(args: argparse.Namespace) -> None:
    model = shared.load_model(args)
    with shared.progress_bar():
        result = evaluate(model)
        accuracy = check_accuracy(model) if args.check else None
    if args.json:
        shared.print_json(result.to_dict() | ({"check": accuracy.to_dict()} if accuracy else {}))
        return
    print_headline(result)
    _print_structure(result)
    if args.sea_states:
        _print_sea_states(result)
    if accuracy:
        print(accuracy)
    for note in result.notes:
        print(f"Note: {note}")
    shared.print_warnings(result.warnings)


def print_headline(result: Result) -> None:
    rows = [
        ("Steel per capture width", figure(result.steel_per_width_kg_per_m, 1e3), "t/m"),
        ("Steel", figure(result.steel_kg, 1e3), "t"),
        ("Capture width", figure(result.capture_width_m), "m"),
        ("Absorbed power", figure(result.absorbed_power_w, 1e3), "kW"),
        ("Electrical power", figure(result.electrical_power_w, 1e3), "kW"),
        ("Annual energy", figure(result.annual_energy_mwh), "MWh"),
        ("Wave power", figure(result.wave_power_w_per_m, 1e3), "kW/m"),
    ]
    print_table(result.name, [""] * 3, rows, left=(0, 2))


def _print_structure(result: Result) -> None:
    print_table(
        "",
        ["Body", "Mass (t)", "Steel (t)", "Ballast (t)", "Displaced (m³)", "Wetted (m²)"],
        (
            (
                name,
                *(figure(mass, 1e3) for mass in (body.mass_kg, body.steel_kg, body.ballast_kg)),
                figure(body.displaced_volume_m3),
                figure(body.wetted_area_m2),
            )
            for name, body in result.bodies.items()
        ),
    )
    parts = [
        (f"{name}: {p.name}", figure(p.thickness_m, 1e-3, 3), figure(p.mass_kg, 1e3), p.criterion)
        for name, body in result.bodies.items()
        for p in body.parts
    ]
    if parts:
        wave = result.design_wave
        title = (
            f"Steel, for a {wave.height_m:.3g} m wave (Hs {wave.hs_m:.4g} m, Tp {wave.tp_s:.3g} s)"
        )
        print_table(title, ["Part", "Plate (mm)", "Mass (t)", "Governed by"], parts, left=(0, 3))
    if result.constraints:
        print_table(
            "",
            ["Joint", "At rest (kN)", "Design force (kN)", "Design moment (kN·m)"],
            (
                (
                    name,
                    *(
                        figure(v, 1e3)
                        for v in (round(c.static.force_n, 3), c.design.force_n, c.design.moment_n_m)
                    ),
                )
                for name, c in result.constraints.items()
            ),
        )
    if result.natural_modes:
        periods = (
            f"{mode.period_s:.3g} s ({next(dof for dof, part in mode.shape.items() if part == 1)})"
            for mode in result.natural_modes
        )
        print(f"Natural periods: {', '.join(periods)}")


def _print_sea_states(result: Result) -> None:
    header = ["Hs (m)", "Tp (s)", "Time (%)", "Absorbed (kW)"]
    header += [f"{name} {what}" for name in result.ptos for what in ("damping", "stroke")]
    rows = (
        (
            figure(state.hs_m, digits=3),
            figure(state.tp_s, digits=3),
            figure(state.probability, 0.01, 3),
            figure(state.absorbed_power_w, 1e3),
            *(figure(v, digits=3) for p in state.ptos.values() for v in (p.damping, p.max_stroke)),
        )
        for state in result.sea_states
    )
    print()
    print_table("Sea states", header, rows, left=())
