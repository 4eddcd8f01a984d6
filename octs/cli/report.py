"""Write a self-contained HTML report: picture, figures, plots, steel, assumptions and warnings."""

import argparse
from pathlib import Path

from octs.cli import shared
from octs.cli.export import write
from octs.common.errors import OctsError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help="a .html file")
    shared.add_json(parser)


def run(args: argparse.Namespace) -> None:
    if Path(args.output).suffix.lower() != ".html":
        raise OctsError("a report's name must end in .html", file=args.output)
    write(args)
