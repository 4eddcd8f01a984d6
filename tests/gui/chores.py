"""Functions for a worker process to call."""

import os
import subprocess
import sys
import time

from octs.common.errors import OctsError
from octs.common.progress import report
from octs.gui.process import publish


def count(last):
    for number in range(1, last + 1):
        report("Counting", number, last)
        yield {"number": number}
    return ("done", {2: 1, 1: 2})


def refuse():
    raise OctsError("too deep", key=("bodies", "buoy"))


def divide():
    return 1 / 0


def crash():
    os._exit(7)


def dawdle():
    while True:
        report("Dawdling", 0, 1)
        time.sleep(0.01)


def hang_with_a_child():
    publish(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"]).pid)
    time.sleep(600)
