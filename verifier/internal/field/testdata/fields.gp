\\ Writes the fixture of the tests over number fields, with PARI's own symbols:
\\   gp -q fields.gp < /dev/null > fields.jsonl
\\ Each line has a field, its real places and its primes up to 7, and numbers that
\\ are units at all other primes. At each place, Symbols has a row of Hilbert
\\ symbols for each number, and Squares says which numbers are squares.
default(parisizemax, 10^9); default(debugmem, 0); setrand(1);

list(v) = Str("[", strjoin(v, ","), "]");
quoted(x) = Str("\"", x, "\"");
coordinates(u) = list(apply(quoted, if(u == 0, [], Vecrev(u))));
bits(v) = quoted(strjoin(v));

\\ K is defined by the monic polynomial of lead·a.
number(K, lead, u) = coordinates(subst(lift(nfbasistoalg(K, u)), 'a, lead * 'a));

symbols(K, P, units) = list([bits([nfhilbert(K, u, v, P) < 0 | v <- units]) | u <- units]);

finite(K, lead, P, units) =
{
  my(pi = nfbasistoalg(K, P.gen[2]), residues = nfmodprinit(K, P), generator = 0);
  if(nfeltval(K, pi, P) != 1, pi += P.p);
  if(P.f > 1, generator = nfmodprlift(K, ffgen(nfmodpr(K, 1, residues)), residues));
  Str("{\"P\":", P.p, ",\"E\":", P.e, ",\"F\":", P.f,
      ",\"Ideal\":{\"Uniformizer\":", number(K, lead, pi), ",\"Generator\":", number(K, lead, generator),
      "},\"Squares\":", bits([nfislocalpower(K, P, u * denominator(nfalgtobasis(K, u))^2, 2) | u <- units]),
      \\ nfhilbert is too slow at larger completions above 2.
      ",\"Symbols\":", if(P.p == 2 && P.e * P.f > 2, "[]", symbols(K, P, units)), "}");
}

infinite(K, lead, i, units) =
{
  my(near = floor(64 * K.roots[i] / lead));
  Str("{\"Embedding\":{\"Lower\":", quoted(near / 64), ",\"Upper\":", quoted((near + 1) / 64),
      "},\"Squares\":", bits([nfeltsign(K, u, i) > 0 | u <- units]), "}");
}

field(m) =
{
  my(lead = pollead(m), B = bnfinit(subst(m, 'a, 'a / lead) * lead^(poldegree(m) - 1), 1), K = B.nf);
  my(S = concat([idealprimedec(K, p) | p <- [2, 3, 5, 7]]), generators, units);
  generators = [nfbasistoalg(K, nffactorback(K, u)) | u <- bnfunits(B, S)[1]];
  units = vector(max(12, 2 * poldegree(m) + 4), i, vecprod([u^(random(3) - 1) | u <- generators]));
  units[1] = Mod(-1, K.pol); units[2] = Mod(2, K.pol); units[3] = units[4]^2;
  print("{\"Field\":", coordinates(m), ",\"Basis\":", list([number(K, lead, u) | u <- K.zk]),
        ",\"Numbers\":", list([number(K, lead, u) | u <- units]),
        ",\"Places\":", list(concat([infinite(K, lead, i, units) | i <- [1..K.r1]], [finite(K, lead, P, units) | P <- S])), "}");
}

{
  foreach([a^2 - 2, a^2 + 1, a^2 - 5, a^2 + 7, a^2 + 5, a^2 - 10, a^2 - 72, 3*a^2 + a - 5, 6*a^2 - 1,
           a^3 - a^2 - 2*a - 8, a^3 - 2, a^3 - a - 1, a^3 - a^2 - 3*a + 1, 2*a^3 + a + 2,
           a^4 - 10*a^2 + 1, a^4 + 1, a^4 - a^2 + 1, a^4 + a^3 + a^2 + a + 1, a^4 - a^2 + 2,
           a^5 - 2*a^2 + 4*a - 2, a^6 + 108], m, field(m));
}
