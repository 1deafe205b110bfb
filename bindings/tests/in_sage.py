"""The module in Sage. "make test-sage" runs this."""

import importlib
import unittest

import twocover

sage = importlib.import_module("sage.all")
QQ = sage.QQ
x = sage.polygen(QQ)


class Sage(unittest.TestCase):
    def test_points_are_sages(self) -> None:
        curve = sage.HyperellipticCurve(x**5 + 1)
        result = twocover.points(curve, no_cache=True)
        self.assertCountEqual(result.points or [], [curve(0, 1, 0), curve(0, 1), curve(0, -1), curve(-1, 0)])
        self.assertIn(r"C(\mathbf{Q}) = ", sage.latex(result))
        elliptic = sage.EllipticCurve([0, -1, 1, -10, -20])
        self.assertCountEqual(twocover.points(elliptic, no_cache=True).points or [], elliptic.torsion_points())
        z = sage.polygen(sage.ZZ, "z")
        found = twocover.points(z**6 + 1, no_cache=True, timeout=sage.Integer(600)).points or []
        self.assertCountEqual(map(tuple, found), [(0, 1, 1), (0, -1, 1), (1, 1, 0), (1, -1, 0)])
        self.assertEqual(twocover.prove([sage.Integer(-1), 0, QQ(-1) / 2, 0, 0, 0, -1], no_cache=True).place, "real")

    def test_divisors_go_both_ways(self) -> None:
        curve = sage.HyperellipticCurve(x**5 - x + 1)
        given = curve.jacobian()(QQ)(curve(0, 1))
        result = twocover.rank(curve, divisor=[given, curve(1, 1)], no_cache=True)
        self.assertEqual((result.rank_lower, result.rank_upper), (2, 2))
        self.assertEqual({(v**2 - x**5 + x - 1) % u for u, v in result.divisors or []}, {0})

    def test_number_fields(self) -> None:
        quadratic = sage.NumberField(x**2 - 2, "x")
        for field in (quadratic, sage.NumberField(3 * x**2 + x + 2, "t"), quadratic.extension(x**2 - 3, "b")):
            w, z = field.gen(), sage.polygen(field, "a")
            curve = sage.EllipticCurve(field, [w, 0])
            result = twocover.selmer(curve, point=curve(0, 0), no_cache=True)
            placed = (result.points or [])[0]
            t = placed["class"].parent().gen()
            self.assertEqual((placed["point"], placed["class"].base_ring()), (curve(0, 0), field))
            self.assertEqual(t**3 + w * t, 0)
            self.assertTrue(placed["class"].norm().is_square())
            f = 7 * z**4 + w * z + (w + 1) ** 2
            point = twocover.prove(f, no_cache=True).point
            assert point is not None
            self.assertEqual((sage.parent(point[1]), field(point[1]) ** 2), (field, f(point[0])))
        self.assertEqual(twocover.prove(-(x**4) - 1, field=sage.QuadraticField(-1), no_cache=True).outcome, "point")

    def test_other_rings_are_refused(self) -> None:
        for ring in (sage.GF(7), sage.RR, sage.QQbar, sage.Qp(5), sage.Zmod(15), QQ["s"]):
            self.assertRaises(twocover.InputError, twocover.prove, sage.polygen(ring) ** 5 + 1)
        self.assertRaises(twocover.InputError, twocover.prove, sage.SR.var("x") ** 5 + 1)


if __name__ == "__main__":
    unittest.main()
