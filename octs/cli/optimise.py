"""Search for the best values of the parameters that have bounds."""

import argparse
from pathlib import Path

from octs.cli import searching, shared
from octs.cli.run import print_headline
from octs.common.errors import OctsError
from octs.common.files import write_text
from octs.study.search.figures import OBJECTIVES, SCORES, Figure
from octs.study.search.optimise import Optimum, optimise
from octs.study.search.outputs import front_chart, write_points
from octs.study.search.space import Bounds, Space

_FORM = "NAME or NAME=LOW:HIGH"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    searching.add_objective(parser, "what to make best")
    parser.add_argument(
        "--vary",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME[=LOW:HIGH]",
        help="search only these parameters, within their own bounds or others",
    )
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="save the best model")
    parser.add_argument(
        "--pareto",
        type=int,
        nargs="?",
        const=8,
        default=0,
        metavar="N",
        help="also find N points of the front of power against steel (default: 8)",
    )
    searching.add_files(parser, "the Pareto front")
    shared.add_json(parser)
    searching.add_search(parser)
    searching.add_workers(parser)


def run(args: argparse.Namespace) -> int:
    model = shared.load_model(args)
    vary = {name: _bounds(*text) for name, text in searching.named(args.vary).items()} or None
    if (args.csv or args.plot) and not args.pareto:
        raise OctsError("--csv and --plot write the Pareto front, so they need --pareto")
    searching.check_files(args)
    searching.check_target(args.output, ".toml")
    with shared.progress_bar():
        best = optimise(
            model,
            args.objective,
            vary=vary,
            limits=args.limit,
            linear=args.linear,
            pareto=args.pareto,
            seed=args.seed,
            samples=args.samples,
            **searching.options(args),
        )
    if args.output:
        best.model.save(args.output)
    if args.csv:
        write_points(args.csv, best.front)
    if args.plot:
        write_text(args.plot, front_chart(best.front, model.name))
    if args.json:
        shared.print_json(best.to_dict())
    else:
        _print(best, Space.of(model, vary), OBJECTIVES[args.objective])
    return searching.status(best.stopped)


def _bounds(text: str, argument: str) -> Bounds | None:
    if "=" not in argument:
        return None
    if len(ends := searching.numbers(text, ":", argument, _FORM)) != 2:
        raise searching.bad_range(argument, _FORM)
    return ends[0], ends[1]


def _print(best: Optimum, space: Space, objective: Figure) -> None:
    result = best.result
    print_headline(result)
    if objective.key in SCORES:
        print(f"{objective.label}: {objective.text(best.value)}\n")
    rows = (
        (v.name, *(f"{value:g}" for value in (best.parameters[v.name], v.low, v.high)))
        for v in space.variables
    )
    title = f"The best of {best.evaluations:,} evaluations"
    shared.print_table(title, ["Parameter", "Best", "From", "To"], rows)
    if best.front:
        searching.print_points("The most power for the steel", best.front, objective)
    for note in result.notes:
        print(f"Note: {note}")
    shared.print_warnings([*best.warnings, *result.warnings])
