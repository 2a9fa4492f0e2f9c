\\ Prints matrices.txt, whose lines are: a matrix | words | the result.
setrand(1);
number(z) = if (imag(z), Str(real(z), if (imag(z) > 0, "+", ""), imag(z), "i"), Str(z));
show(x) = if (type(x) == "t_MAT", row(vector(#x[,1], i, row(x[i,]))), type(x) == "t_COL", row(x), number(x));
row(v) = Str("[", strjoin(apply(x -> if (type(x) == "t_STR", x, number(x)), Vec(v)), " "), "]");
case(a, words, result) = print(show(a), " | ", words, " | ", show(result));
entry(kind) = if (kind == 1, random(19) - 9, kind == 2, (random(19) - 9) / (random(6) + 1), random(7) - 3 + I * (random(7) - 3) / 2);
any(m, n, kind) = matrix(m, n, i, j, if (random(5), entry(kind), 0));

\\ Each column in terms of the first independent ones.
rref(a) = {
  my(basis = matrix(#a[,1], 0));
  for (j = 1, #a, if (matrank(matconcat([basis, a[,j]])) > #basis, basis = concat(basis, a[,j])));
  my(top = matinverseimage(basis, a));
  matrix(#a[,1], #a, i, j, if (i <= #basis, top[i,j], 0));
}

{
  for (kind = 1, 3, for (n = 2, 5,
    my(a = any(n, n, kind), b = any(n, 1, kind)[,1], wide = any(n, n - 1, kind) * any(n - 1, n + 1, kind));
    case(a, "DET", matdet(a));
    case(a, Str(show(wide), " MATMUL"), a * wide);
    if (matdet(a),
      case(a, "INVERSE", a^-1);
      case(a, Str(show(b), " LINSOLVE"), matsolve(a, b));
      if (n < 4, case(a, "-3 MATPOW", a^-3)));
    case(wide, "RANK", matrank(wide));
    if (wide, case(wide, "RREF", rref(wide)))));
}
