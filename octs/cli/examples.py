"""List the shipped models. Any command takes one by its name."""

import argparse

from octs.cli.shared import add_json, print_json, print_table
from octs.study.loading import examples, open_model


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_json(parser)


def run(args: argparse.Namespace) -> None:
    if args.json:
        print_json({"names": examples()})
    else:
        rows = [(name, open_model(name).get(["description"], "")) for name in examples()]
        print_table("", ["Name", "What it is"], rows, left=(0, 1))
