same(got, want) = if(got != want, error("got ", got, ", want ", want));
refused(attempt, words) = iferr(attempt(); print("not refused: ", attempt), e, if(#strsplit(Str(e), words) < 2, print(attempt, ": ", e)));

same(tc_value("-(-2*a + 1/3)*t^12 - 10/7*a^2*x + 5", 'w, 'z), -(-2*'w + 1/3)*'z^12 - 10/7*'w^2*'z + 5);
same(tcprove(2*x^6 + x + 2).outcome, "descent");
same(tcprove(-x^6 - 1/3).place, "real");
same(tcprove(2*x^6 + x + 2, ["-o", "é '\"; touch a; $(touch b) `touch c` %s\\n"]).outcome, "descent");

r = tcpoints(z^6 + 1);
same([r.complete, r.assumes, Set(r.points)], [1, [], Set([[0, 1], [0, -1], [1, 1, 0], [1, -1, 0]])]);
same(#tcpoints(ellinit([0, -1, 1, -10, -20])).points, 5);

r = tcrank([z^3 - z, 1]);
same([r.rank_lower, r.rank_upper, #r.divisors > 0], [1, 1, 1]);
foreach(r.divisors, d, same((d[2]^2 + d[2] - z^3 + z) % d[1], 0));

\\ Over a field, whatever the user's variables hold.
a = t = 7; w = Mod('y, 'y^2 - 2);
r = tcselmer(x^3 + w*x, ["--point", "(0,0)"]);
same([r.size, r.classes[2], r.known_points[2], r.points], [2, Mod(x^2 - x + w, x^3 + w*x), [[0, 0]], [[[0, 0], 2]]]);
P = tcprove(3*x^4 + 2, [], nfinit('y^2 - 2)).point;
same(P[2]^2, 3*P[1]^4 + 2);
same(mapget(tcprove(ellinit([0, 'y], nfinit('y^2 - 2))), "field"), 'y^2 - 2);

refused(() -> tcprove(x^2 + 1), "degree");
refused(() -> tcprove(x^5 + 0.5), "not in Q");
refused(() -> tcprove(x^5 + 0.*x + 1), "not in Q");
refused(() -> tcprove(x^5 + 'y), "not in Q");
refused(() -> tcprove(Mod(1, 7)*(x^5 + 1)), "not in Q");
refused(() -> tcprove(x^5 + w*x + Mod('y, 'y^2 - 3)), "twocover");
refused(() -> tcprove("x^5 + 1; touch d"), "a curve is");
refused(() -> tcprove([2, 1, 0, 0, 2]), "a curve is");
refused(() -> tcprove([1 .. 16]), "a curve is");
refused(() -> tcprove(x^5 + 10^40000), "too long");
refused(() -> tcprove(x^5 + 1, ["--colour"]), "no option");
print("passed");
