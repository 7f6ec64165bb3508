% Octave's ilu with GMRES as an external solver of matsweep. See sweep.yaml for the arguments.
1;

% The size line and the other numbers of a Matrix Market file as matsweep writes it.
function [dimensions, numbers] = read_market(path)
  file = fopen(path);
  do line = fgetl(file); until line(1) != "%"
  dimensions = sscanf(line, "%d");
  numbers = fscanf(file, "%f");
  fclose(file);
end

function write_report(path, report)
  file = fopen(path, "w");
  fputs(file, jsonencode(report));
  fclose(file);
end

[matrix, rhs, solution, report, tolerance, max_iterations, droptol] = argv(){:};
[dimensions, numbers] = read_market(matrix);
n = dimensions(1);
A = sparse(numbers(1:3:end), numbers(2:3:end), numbers(3:3:end), n, n);
[~, b] = read_market(rhs);

tic;
try
  [L, U, P] = ilu(A, struct("type", "ilutp", "droptol", str2double(droptol)));
catch failure
  if isempty(strfind(failure.message, "pivot")) rethrow(failure); end
  write_report(report, struct("zeroPivot", true, "setupSeconds", toc));
  return;
end
setup_seconds = toc;

% Octave preconditions on the left. Solving A M⁻¹ y = b makes it stop on the true residual.
precondition = @(y) U \ (L \ (P * y));
restart = min(50, n);
limit = str2double(max_iterations);
% Without restarts Octave counts steps; with them, cycles.
if restart == n budget = min(limit, n); else budget = floor(limit / restart); end
tic;
[y, flag, ~, ~, residuals] = gmres(@(y) A * precondition(y), b, restart, str2double(tolerance), budget);
x = precondition(y);
solve_seconds = toc;

file = fopen(solution, "w");
fprintf(file, "%%%%MatrixMarket matrix array real general\n%d 1\n", n);
fprintf(file, "%.17g\n", x);
fclose(file);
write_report(report, struct(
  "converged", flag == 0, "iterations", numel(residuals) - 1,
  "setupSeconds", setup_seconds, "solveSeconds", solve_seconds,
  "fill", (nnz(L) + nnz(U) - n) / nnz(A)));
