"""The module from plain Python. $TWOCOVER names the command."""

import multiprocessing
import os
import signal
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from unittest import mock

import twocover

EMPTY = "y^2 = 2x^6 + x + 2"


def curve_read(n: int) -> str:
    return twocover.prove([n * n, 1, 0, 1]).curve


class Module(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.folder = Path(folder.name)
        os.environ["TWOCOVER_CACHE"] = str(self.folder / "cache")
        self.addCleanup(folder.cleanup)
        self.addCleanup(twocover.close)

    def test_questions(self) -> None:
        self.assertEqual([(r.outcome, r.cached) for r in map(twocover.prove, [EMPTY] * 2)], [("descent", False), ("descent", True)])
        self.assertEqual(twocover.prove(([Fraction(1, 3), 0, 0, 0, 0, 1], [0, 1])).curve, "[x^5 + 1/3,x]")
        self.assertEqual(twocover.prove("2x^4 - 34", field="a^2-17").field, "a^2 - 17")
        selmer = twocover.selmer("2x^6 + x^4 + 3x^2 - 2", point=["-1", "2"])
        self.assertEqual([p["point"] for p in selmer.points or []], [["-1", "2"]])
        rank = twocover.rank("x^5 - x + 1", timeout=600)
        self.assertIn(r"J(\mathbf{Q}) = 2", rank._repr_latex_())
        self.assertEqual(twocover.rank(rank.curve, divisor=rank.divisors, no_cache=True).rank_lower, 2)
        points = twocover.points("x^6 + 1")
        self.assertTrue(points.complete)
        self.assertCountEqual(points.points or [], [["0", "1"], ["0", "-1"], ["1", "1", "0"], ["1", "-1", "0"]])
        self.assertEqual([twocover.verify(r).claim for r in (rank, points)], ["rank", "points"])

    def test_certificates(self) -> None:
        path = self.folder / "-a $(b) 'c'.cbor"
        self.assertEqual(twocover.prove(EMPTY, output=path).certificate, str(path))
        data = path.read_bytes()
        text = subprocess.check_output([os.environ["TWOCOVER"], "show", "--format", "base64", path], text=True)
        self.assertTrue(twocover.verify(path) and twocover.verify(data) and twocover.verify(text))
        cut = twocover.verify(data[:-1])
        self.assertEqual((bool(cut), cut.valid, cut.kind), (False, False, "malformed"))
        self.assertIn("rejected", cut._repr_latex_())
        self.assertEqual([v.index for v in twocover.verify_all(data * 2)], [1, 2])
        self.assertRaisesRegex(twocover.InputError, "verify_all", twocover.verify, data * 2)
        self.assertRaisesRegex(twocover.InputError, "no such file", twocover.verify, self.folder / "missing")

    def test_errors(self) -> None:
        for curve in ("x^2", "", "--help", "(x-1)^2*(x^3+2)", [0.5, 0, 0, 1], None):
            self.assertRaises(twocover.InputError, twocover.prove, curve)
        self.assertRaisesRegex(twocover.InputError, "no option --colour", twocover.prove, EMPTY, colour=True)
        with mock.patch.dict(os.environ, TWOCOVER=str(self.folder / "missing")):
            self.assertRaisesRegex(twocover.Error, "cannot run", twocover.prove, EMPTY)
        self.assertEqual(twocover.prove(EMPTY).outcome, "descent")

    def test_an_interrupt_stops_the_work(self) -> None:
        slow = "3x^20 + 1234567x^7 - 7654321x^3 + 99991x + 9"
        twocover.selmer(EMPTY)
        process = twocover._pool.idle[0][1].process
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        self.assertRaises(KeyboardInterrupt, twocover.selmer, slow)
        self.assertIsNotNone(process.poll())
        self.assertEqual(twocover.selmer(EMPTY).size, 0)

    def test_no_answer_goes_to_another_thread_or_process(self) -> None:
        want = [f"x^3 + x + {n * n}" for n in range(1, 20)]
        with ThreadPoolExecutor(3) as threads:
            self.assertEqual(list(threads.map(curve_read, range(1, 20))), want)
        with multiprocessing.get_context("fork").Pool(2) as processes:
            self.assertEqual(processes.map(curve_read, range(1, 20)), want)
        self.assertEqual(curve_read(1), want[0])
