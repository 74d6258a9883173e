"""Tasks for the executor's tests. They stand here so that other processes can import them by name."""

import json
import os
import signal
import time
from pathlib import Path

from slotproof.problems import InputError


class Awkward(Exception):
    """Cannot be sent to another process, not even with the help that importing Dask installs."""

    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")
        self.parts = (part for part in (first, second))


def act(task):
    """Note the visit in `log`, sleep, fail in the way that is asked for, and return `value`."""
    if "log" in task:
        with open(task["log"], "a") as log:
            print(task.get("value"), os.getpid(), file=log)
    while "until" in task and not Path(task["until"]).exists():
        time.sleep(0.01)
    time.sleep(task.get("sleep", 0))
    match task.get("fail"):
        case "input":
            raise InputError("line 3: no such node")
        case "awkward":
            raise Awkward("this", "that")
        case "crash":
            os.kill(os.getpid(), signal.SIGKILL)
        case "crash once" if len(visits(Path(task["log"]))) == 1:
            os.kill(os.getpid(), signal.SIGKILL)
    return task.get("value")


def ring(_):
    """Whether an alarm reaches the task, as it does only in a main thread."""
    rung = []
    signal.signal(signal.SIGALRM, lambda *_: rung.append(True))
    signal.raise_signal(signal.SIGALRM)
    return bool(rung)


def claim_optima(folder):
    """An odd cycle, and two outputs that each call their schedule optimal. The first is right."""
    edges = [list(pair) for pair in ("ab", "bc", "cd", "de", "ea")]
    instance = {"problem": "tss", "nodes": dict.fromkeys("abcde", 1), "edges": edges}
    (folder / "cycle.json").write_text(json.dumps(instance))
    (folder / "outputs").mkdir()
    for number, slots in enumerate([("ac", "bd", "e"), "abcde"]):
        output = {"slots": list(map(list, slots)), "status": "optimal"}
        (folder / "outputs" / f"{number}.json").write_text(json.dumps(output))


def visits(log):
    """The value and the process of each task that was started."""
    lines = log.read_text().splitlines() if log.exists() else []
    return [(line.split()[0], int(line.split()[1])) for line in lines]


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.02)


def is_gone(pid):
    """Whether a process has ended. An orphan may linger as a zombie where nothing reaps it."""
    try:
        os.kill(pid, 0)
        status = Path(f"/proc/{pid}/stat")
        return status.exists() and status.read_text().rpartition(") ")[2].startswith("Z")
    except (ProcessLookupError, FileNotFoundError):
        return True
