\\ Rational points on y^2 + h(x) y = f(x), with certificates, through the command twocover.
\\ ?tcprove describes the functions, and docs/bindings.md their results.
\\
\\ The command's answer is parsed here, and never evaluated. GP can start a program only
\\ through a shell, so each argument goes there as octal codes, which printf turns back.

\\ A word of the shell that stands for the text s, and has none of its characters.
tc_word(s) = Str("\"$(printf '", concat(concat([""], [strprintf("\\%03o", c % 256) | c <- Vec(Vecsmall(s))])), "')\"");

\\ The text of a polynomial in the letter, whose coefficients are texts.
tc_sum(c, letter) = if(#c, strjoin([Str("(", c[i], ")*", letter, "^", i - 1) | i <- [1 .. #c]], "+"), "0");

tc_rational(c) =
{
  if(type(c) != "t_INT" && type(c) != "t_FRAC", error("twocover: ", c, " is not in Q or in the number field"));
  Str(c);
}

\\ The text of a number of the field Q[a]/(T), where T = 0 stands for Q.
tc_number(c, T) =
{
  if(type(c) == "t_POLMOD",
    if(!T || c.mod / pollead(c.mod) != T / pollead(T), error("twocover: the coefficients are not in one number field"));
    c = c.pol);
  if(type(c) != "t_POL" || !T || variable(c) != variable(T), return(tc_rational(simplify(c))));
  tc_sum(apply(tc_rational, Vecrev(c)), "a");
}

\\ [f, h, their variable, T] for the arguments of a question.
tc_model(C, K) =
{
  my(f, h = 0, v, T = if(type(K) == "t_VEC", K.pol, K));
  if(type(C) == "t_VEC" && #C == 16 && type(C[14]) == "t_VECSMALL",
    if(!T, T = iferr(C.nf.pol, e, 0));
    f = Pol([1, C[2], C[4], C[5]], 'x); h = Pol([C[1], C[3]], 'x),
    type(C) == "t_VEC" && #C == 2, [f, h] = C,
    f = C);
  if(type(f) != "t_POL" && type(h) != "t_POL",
    error("twocover: a curve is a polynomial f, a pair [f, h], or the result of ellinit",
      if(type(f) == "t_POLMOD", "; its variable must have a higher priority than that of the field, as x has", "")));
  v = variable(4*f + h^2);
  if(!v, error("twocover: the curve has no genus"));
  f += 0*v; h += 0*v;
  foreach(concat(tc_coefficients(f, v), tc_coefficients(h, v)), c, if(!T && type(c) == "t_POLMOD", T = c.mod));
  if(T && (type(T) != "t_POL" || variable(T) == v), error("twocover: the field needs a polynomial in a variable of its own"));
  [f, h, v, T];
}

tc_coefficients(f, v) = [polcoef(f, i, v) | i <- [0 .. max(0, poldegree(f, v))]];

tc_polynomial(f, v, T) =
{
  if(type(f) == "t_RFRAC" || type(f) == "t_SER", error("twocover: ", f, " is not a polynomial"));
  tc_sum([tc_number(c, T) | c <- tc_coefficients(f, v)], "x");
}

\\ Each reader takes characters s and a position i, and returns [value, next position].

tc_digit(c) = c >= 48 && c <= 57;

tc_readinteger(s, i) =
{
  my(j = i);
  while(tc_digit(s[j]), j++);
  if(j == i, error("twocover: cannot read the answer of the command"));
  [fromdigits([s[k] - 48 | k <- [i .. j - 1]]), j];
}

tc_readstring(s, i) =
{
  my(text = List(), c);
  while((c = s[i++]) != 34,
    if(c == 92,
      c = s[i++];
      if(c == 110, c = 10, c == 116, c = 9, c == 114, c = 13, c == 117, c = 63; i += 4));
    listput(text, c % 256));
  [strchr(Vec(text)), i + 1];
}

\\ JSON as the command prints it: with no blanks, and no fractions.
tc_readjson(s, i) =
{
  my(c = strchr(s[i]), value, key, items);
  if(c == "\"", return(tc_readstring(s, i)));
  if(c == "t", return([1, i + 4]), c == "f", return([0, i + 5]), c == "n", return([[], i + 4]));
  if(c == "-", [value, i] = tc_readinteger(s, i + 1); return([-value, i]));
  if(c != "[" && c != "{", return(tc_readinteger(s, i)));
  items = if(c == "[", List(), Map());
  if(s[i + 1] == s[i] + 2, i++);
  while(s[i] != 93 && s[i] != 125,
    if(c == "{", [key, i] = tc_readstring(s, i + 1));
    [value, i] = tc_readjson(s, i + 1);
    if(c == "[", listput(items, value), mapput(items, key, value)));
  [if(c == "[", Vec(items), items), i + 1];
}

\\ A sum of products, where the letter a stands for a, and x or t for v.
tc_readsum(s, i, a, v) =
{
  my(total = 0, term, c, base, n);
  until(s[i] != 43 && s[i] != 45,
    term = if(s[i] == 45, -1, 1);
    if(s[i] != 43 && s[i] != 45, i--);
    until(s[i] != 42,
      c = strchr(s[i++]);
      if(c == "(", [base, i] = tc_readsum(s, i + 1, a, v); i++,
        c == "a", base = a; i++,
        c == "x" || c == "t", base = v; i++,
        [base, i] = tc_readinteger(s, i));
      if(s[i] == 47, [n, i] = tc_readinteger(s, i + 1); base /= n);
      if(s[i] == 94, [n, i] = tc_readinteger(s, i + 1); base = base^n);
      term *= base);
    total += term);
  [total, i];
}

\\ The value of a text, or of each text in nested vectors.
tc_value(text, a, v) =
{
  my(s, value, i);
  if(type(text) == "t_VEC", return([tc_value(item, a, v) | item <- text]));
  s = concat([c | c <- Vec(Vecsmall(text)), c != 32], 0);
  [value, i] = tc_readsum(s, 1, a, v);
  if(i != #s, error("twocover: cannot read ", text));
  value;
}

\\ Runs the command, and returns its JSON. What else it prints is a warning or an error.
tc_run(words) =
{
  my(lines, notes, answer, status);
  if(vecsum([#word | word <- words]) > 30000, error("twocover: this is too long for a command line; write the curve to a file, for --input"));
  lines = externstr(Str("\"${TWOCOVER:-twocover}\" ", strjoin(apply(tc_word, words), " "), " 2>&1 </dev/null; echo $?"));
  if(!#lines, error("twocover: the command could not be started"));
  status = lines[#lines];
  lines = [line | line <- lines[^#lines], #line];
  answer = [line | line <- lines, Vec(line)[1] == "{"];
  notes = strjoin([line | line <- lines, Vec(line)[1] != "{"], "\n");
  if(status == "127", error("twocover: put the command on the path, or name it in $TWOCOVER"));
  if(status != "0" || #answer != 1, error(if(#notes, notes, Str("twocover ended with status ", status))));
  if(#notes, warning(notes));
  tc_readjson(Vecsmall(answer[1]), 1)[1];
}

tc_ask(question, C, options, K) =
{
  my([f, h, v, T] = tc_model(C, K), a = if(T, Mod(variable(T), T)), words, r, x);
  if(type(options) != "t_VEC", error("twocover: the options are a vector, such as [\"--timeout\", 30]"));
  words = concat([question, "--json", "--quiet"], [Str(option) | option <- options]);
  if(T, words = concat(words, [Str("--field=", tc_sum(apply(tc_rational, Vecrev(T)), "a"))]));
  r = tc_run(concat(words, ["--", Str("y^2+(", tc_polynomial(h, v, T), ")*y=", tc_polynomial(f, v, T))]));
  if(!T && mapisdefined(r, "field"), error("twocover: give the field as the third argument"));
  mapput(r, "curve", if(h, [f, h], f));
  if(T, mapput(r, "field", T));
  my(t = Mod(v, if(h, 4*f + h^2, f) * if(T, a^0, 1)));
  if(question == "selmer" && mapisdefined(r, "points", &x),
    mapput(r, "points", [[tc_value(mapget(p, "point"), a, v), mapget(p, "index") + 1] | p <- x]));
  foreach(["point", "known_points", "divisors", if(question == "points", "points", "")], name,
    if(mapisdefined(r, name, &x), mapput(r, name, tc_value(x, a, v))));
  if(mapisdefined(r, "classes", &x), mapput(r, "classes", [c * t^0 | c <- tc_value(x, a, v)]));
  r;
}

tcprove(C, options = [], K = 0) = tc_ask("prove", C, options, K);
tcselmer(C, options = [], K = 0) = tc_ask("selmer", C, options, K);
tcrank(C, options = [], K = 0) = tc_ask("rank", C, options, K);
tcpoints(C, options = [], K = 0) = tc_ask("points", C, options, K);

\\ r.outcome is short for mapget(r, "outcome").
tc_get(r, name) =
{
  my(value);
  if(!mapisdefined(r, name, &value),
    error("twocover: this result has no ", name, if(mapisdefined(r, "reason", &value), Str(": ", value), "")));
  value;
}
r.outcome = tc_get(r, "outcome");
r.point = tc_get(r, "point");
r.place = tc_get(r, "place");
r.reason = tc_get(r, "reason");
r.assumes = tc_get(r, "assumes");
r.size = tc_get(r, "size");
r.classes = tc_get(r, "classes");
r.exact = tc_get(r, "exact");
r.known_points = tc_get(r, "known_points");
r.rank_lower = tc_get(r, "rank_lower");
r.rank_upper = tc_get(r, "rank_upper");
r.selmer_rank = tc_get(r, "selmer_rank");
r.divisors = tc_get(r, "divisors");
r.points = tc_get(r, "points");
r.complete = tc_get(r, "complete");
r.method = tc_get(r, "method");

addhelp(tcprove, "tcprove(C, {options = []}, {K}): decides whether the curve C has a rational point. C is f for y^2 = f, [f, h] for y^2 + h*y = f, or an ell. The options are words of the command, such as [\"--timeout\", 30, \"-o\", \"c.cbor\"]. K is a polynomial or an nf, by default the field of the coefficients. Returns a Map r: see r.outcome, and r.point, r.place or r.reason.");
addhelp(tcselmer, "tcselmer(C, {options = []}, {K}): the fake 2-Selmer set, with the arguments of tcprove. See r.size, r.classes, r.known_points, r.exact and r.assumes.");
addhelp(tcrank, "tcrank(C, {options = []}): bounds the rank of the Jacobian over Q, with the arguments of tcprove. See r.rank_lower, r.rank_upper, r.divisors and r.assumes.");
addhelp(tcpoints, "tcpoints(C, {options = []}, {K}): the known rational points, with the arguments of tcprove. See r.points, r.complete and r.assumes.");
