import json
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture
def second_checker():
    def accepts(certificate):
        command = [sys.executable, Path(__file__).parents[2] / "checker/verify.py", "-"]
        done = subprocess.run(
            command, input=json.dumps(certificate).encode(), check=False
        )
        return done.returncode == 0

    return accepts
