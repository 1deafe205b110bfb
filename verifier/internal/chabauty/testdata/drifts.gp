\\ Writes drifts.tsv: gp -q drifts.gp < /dev/null > drifts.tsv
\\ Over Q[a]/(a^3 + a + 1), the point (0, y) of x^4 + a*x^2 + x + y^2 is mapped to the Jacobian and
\\ multiplied there exactly, by the order n of its reduction. Only -X/Y is then reduced.
m = a^3 + a + 1;
words(v) = strjoin(v, " ");
coordinates(u) = words(Vecrev(lift(u)));
{
row(y, p, phi) = my(e = Mod(y, m)^2, c = Mod(a, m), I0 = 12*e + c^2, J0 = 72*c*e - 27 - 2*c^3,
    K = nfinit(m), E = ellinit([-27*I0, -27*J0], K), h = 3 - 8*c*e, slope = 4*c,
    P = [3*h/(4*e), 9*(slope*e - h)/(8*e*y)], ideal, n = 1, Q, root = Mod(t, subst(phi, a, t)), drift);
  ideal = [w | w <- idealprimedec(K, p), nfeltval(K, phi, w) > 0][1];
  if (!ellisoncurve(E, P), error("not on the curve"));
  if (nfeltval(K, E.disc, ideal), return);
  if (nfeltval(K, P[1], ideal) >= 0, my(down = v -> nfmodpr(K, v, ideal));
    n = ellorder(ellinit(apply(down, [E.a4, E.a6])), apply(down, P)));
  if (n > 40, return);
  Q = ellmul(E, P, n);
  for (i = 1, 3, root -= subst(m, a, root)/subst(m', a, root));
  drift = Vecrev(lift(subst(lift(-Q[1]/Q[2]), a, root))/p, poldegree(phi)) % p;
  print(strjoin([coordinates(e), coordinates(P[1]), coordinates(P[2]), p, words(Vecrev(phi)[1..-2]), n, words(drift)], "\t"));
}
print("constant\tX\tY\tp\tplace\torder\tdrift");
{
foreach([a + 1, a - 2, 5*a, 25, 11*a + 11, (a - 2)^2, 2*a + 3, 1, a], y,
  foreach([[5, m], [11, a + 9], [11, a^2 + 2*a + 5], [13, a + 6]], w, row(y, w[1], w[2])));
}
