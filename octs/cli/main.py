"""The `octs` command: it opens the editor, or hands over to one command's module."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from octs import __version__
from octs.common.errors import Cancelled, OctsError, suggestion

COMMANDS = {
    "run": "power, steel and the indicator at the model's site",
    "response": "motions, reactions and power in regular waves",
    "hydro": "added mass, damping and excitation, of a model or another code's file",
    "resource": "a wave climate's sea states and power",
    "sweep": "results over a grid of parameters",
    "optimise": "the best values of the parameters that have bounds",
    "sensitivity": "how the figures change with each parameter",
    "compare": "models side by side at one site",
    "simulate": "the time domain, with its non-linear terms",
    "score": "ACE, the surface-area metric and LCOE",
    "estimate": "a rule of thumb that needs no model",
    "tank": "figures from a tank test's records",
    "export": "one file for a colleague, or coefficients for another tool",
    "report": "a self-contained HTML report",
    "examples": "the names of the shipped models",
}
BAD_INPUT, INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):  # a console's code page may lack ω or m²
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        status = _command(words[0], words[1:]) if words and words[0] in COMMANDS else _editor(words)
        sys.stdout.flush()
    except OctsError as error:
        for fault in error.faults:
            print(f"octs: {fault}", file=sys.stderr)
        return BAD_INPUT
    except (KeyboardInterrupt, Cancelled):
        print("octs: stopped", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status or 0


def _command(name: str, words: list[str]) -> int | None:
    module = import_module(f"octs.cli.{name}")
    parser = argparse.ArgumentParser(prog=f"octs {name}", description=module.__doc__)
    module.add_arguments(parser)
    return module.run(parser.parse_args(words))


def _editor(words: list[str]) -> int:
    from octs.cli.shared import add_settings, settings

    listing = "\n".join(f"  {name:<13}{summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="octs",
        usage="octs [MODEL] [--set NAME=VALUE]\n       octs COMMAND …",
        description="Design wave energy converters. With no command, opens the editor.",
        epilog=f"commands (each has its own --help):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("model", nargs="?", metavar="MODEL", help="a file, or a shipped model")
    parser.add_argument("--version", action="version", version=f"octs {__version__}")
    add_settings(parser)
    args, rest = parser.parse_known_args(words)
    if rest and args.model:
        raise OctsError(f"'{args.model}' is not a command. {suggestion(args.model, COMMANDS)}")
    parser.parse_args(words)

    from octs.gui.app import main as open_editor

    return open_editor(args.model, settings(args))
