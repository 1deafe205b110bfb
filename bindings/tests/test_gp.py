"""The functions for GP, by the checks in checks.gp."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path


class GP(unittest.TestCase):
    def test_checks(self) -> None:
        here = Path(__file__).resolve().parent
        with tempfile.TemporaryDirectory() as folder:
            gp = subprocess.run(
                ["gp", "-q", "-f", here.parent / "twocover.gp", here / "checks.gp"], cwd=folder, text=True, check=True,
                env={**os.environ, "TWOCOVER_CACHE": "cache"}, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            )
            self.assertEqual(gp.stdout, "passed\n")
            self.assertCountEqual(os.listdir(folder), ["cache", "é '\"; touch a; $(touch b) `touch c` %s\\n"])
