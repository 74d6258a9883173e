"""A real Dask scheduler and its workers, as processes that listen on the loopback address only."""

import json
import os
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

from support import ROOT
from tasks import wait_for

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def dask_cluster(folder, workers=2):
    """Yields the `address`, the `scheduler` and the `workers`, which run in an empty folder of their own."""
    import distributed

    home = folder / "cluster"
    home.mkdir()
    paths = filter(None, [str(ROOT / "tests" / "support"), os.environ.get("PYTHONPATH")])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
    with ExitStack() as stack:
        log = stack.enter_context((home / "log").open("w"))

        def start(role, *arguments):
            command = [sys.executable, "-m", "dask", role, *LOOPBACK, "--scheduler-file", "address.json"]
            process = subprocess.Popen([*command, *arguments], cwd=home, env=environment, stderr=log)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        def address():
            try:
                return json.loads((home / "address.json").read_text())["address"]
            except (OSError, ValueError):
                return None

        scheduler = start("scheduler", "--port", "0")
        # Without a nanny, a killed worker stays dead.
        started = [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(workers)]
        wait_for(address)
        with distributed.Client(address(), set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=60)
        yield SimpleNamespace(address=address(), scheduler=scheduler, workers=started)
