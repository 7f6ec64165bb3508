% For each matrix file named, prints the entries of complete factors under the orders in the file
% and under Octave's own: Cholesky of A + A' for AMD, of A'A for COLAMD, and LU with partial
% pivoting for COLAMD. LU is left out (as 0) where it would take long.
warning("off", "all");
for path = argv()'
  file = fopen(path{1});
  n = fread(file, 1, "int32");
  entries = fread(file, 1, "int32");
  i = repelem((1:n)', diff(fread(file, n + 1, "int32")));
  j = fread(file, entries, "int32") + 1;
  A = sparse(i, j, fread(file, entries, "double"), n, n);
  orders = fread(file, [n, 2], "int32") + 1;
  fclose(file);

  S = spones(A) + spones(A') + speye(n);
  cholesky = @(p) sum(symbfact(S(p, p)));
  normal = @(q) sum(symbfact(A(:, q), "col"));
  q = {orders(:, 2), colamd(A)};
  bounds = cellfun(normal, q);
  pivoted = [0, 0];
  for k = find(repmat(bounds(2) < 1e6, 1, 2))
    [L, U, ~] = lu(A(:, q{k}), [1, 1]);
    pivoted(k) = nnz(L) + nnz(U) - n;
  end
  printf('{"amd":[%d,%d],"colamd":[%d,%d],"lu":[%d,%d]}\n', ...
         cholesky(orders(:, 1)), cholesky(amd(S)), bounds, pivoted);
end
