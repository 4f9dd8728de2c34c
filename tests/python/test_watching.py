import os
import pty
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import distortion
import nbclient
import nbformat
import pytest

ENDLESS = "info='ord+app', alpha=3, facilities=3, agents=40"


@pytest.mark.parametrize(
    "call",
    [
        f"search({ENDLESS}, time_limit='1h')",
        f"search({ENDLESS}, time_limit='1h', against=lambda _: __import__('time').sleep(3600))",
        "curve(info='ord+app', facilities=4, agents=6)",
    ],
)
def test_a_long_call_shows_progress_and_stops_at_ctrl_c(call):
    script = (
        "import distortion, signal\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"try: distortion.{call}\n"
        "except KeyboardInterrupt: print(distortion.search(info='ord', facilities=2, agents=2).ratio)"
    )
    screen, terminal = pty.openpty()
    child = subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=terminal
    )
    os.close(terminal)
    assert os.read(screen, 1000).startswith(b"\r")
    child.send_signal(signal.SIGINT)
    assert child.communicate(timeout=120)[0] == b"3\n" and child.returncode == 0


def test_other_threads_run_during_a_call():
    # The rule waits for a thread that can only run while the call has released the lock.
    asked, answered = threading.Event(), threading.Event()

    def rule(profile):
        asked.set()
        assert answered.wait(120)
        return [x.name for x in profile.facilities]

    threading.Thread(target=lambda: asked.wait(120) and answered.set()).start()
    assert distortion.search(info="ord", facilities=2, agents=2, against=rule).certified


def test_the_example_notebook(tmp_path):
    notebook = nbformat.read(Path(__file__).parents[2] / "examples/tour.ipynb", 4)
    spy = "import IPython.display as d; shown = []; show = d.display\n"
    spy += "d.display = lambda *a, **k: shown.append(a) or show(*a, **k)\n"
    spy += f"distortion.search({ENDLESS}, time_limit=2); assert shown"
    notebook.cells.append(nbformat.v4.new_code_cell(spy))
    nbclient.NotebookClient(
        notebook, resources={"metadata": {"path": tmp_path}}
    ).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("<svg" in x.get("data", {}).get("text/html", "") for x in outputs) >= 3


INTERRUPTED_RULE = """
import distortion, os, signal, time
signal.signal(signal.SIGINT, signal.default_int_handler)
def rule(profile):
    os.kill(os.getpid(), signal.SIGINT)
    while True:
        time.sleep({pause})
try: distortion.search(info='ord', facilities=2, agents=2, against=rule)
except KeyboardInterrupt: print('back')
"""


@pytest.mark.parametrize("pause", [0, 0.01, 3600])
def test_the_interpreter_ends_normally_after_ctrl_c_in_a_rule(pause):
    command = [sys.executable, "-c", INTERRUPTED_RULE.format(pause=pause)]
    ended = subprocess.run(command, capture_output=True, timeout=120, check=False)
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, b"back\n", b"")


def test_a_time_limit_does_not_wait_for_a_rule_and_ends_it():
    ended = threading.Event()

    def rule(profile):
        try:
            while len(profile.agents) > 2:
                time.sleep(0.01)
        except SystemExit:
            ended.set()
            raise
        names = [x.name for x in profile.facilities]
        return names[:: 1 if profile.agents[0].ranking[0] == names[0] else -1]

    found = distortion.search(
        info="order+ord", facilities=2, agents=3, against=rule, time_limit=1, threads=1
    )
    assert found.stopped and not found.exhaustive and ended.wait(120)
    with pytest.raises(distortion.TimeLimitError):
        distortion.attack(
            info="ord",
            facilities=[{"name": "x", "capacity": 3}, {"name": "y", "capacity": 0}],
            agents=[{"count": 3, "ranking": "x > y"}],
            against=rule,
            time_limit=0.2,
        )
