// Eigen's IncompleteLUT with BiCGSTAB as an external solver of matsweep. See sweep.yaml for the
// arguments. Build: g++ -O2 -DNDEBUG -I/usr/include/eigen3 eigen_ilut.cpp -o eigen_ilut
#include <Eigen/IterativeLinearSolvers>
#include <chrono>
#include <fstream>
#include <iostream>
#include <string>
#include <unsupported/Eigen/SparseExtra>

// Eigen keeps the size of its factors to itself and its subclasses.
struct Ilut : Eigen::IncompleteLUT<double> {
  double nonZeros() const { return m_lu.nonZeros(); }
};

static double now() {
  using namespace std::chrono;
  return duration<double>(steady_clock::now().time_since_epoch()).count();
}

int main(int argc, char** argv) {
  Eigen::SparseMatrix<double> a;
  Eigen::VectorXd b;
  if (argc != 8 || !Eigen::loadMarket(a, argv[1]) || !Eigen::loadMarketVector(b, argv[2])) {
    std::cerr << "usage: eigen_ilut MATRIX RHS SOLUTION REPORT TOLERANCE MAX_ITERATIONS DROPTOL\n";
    return 2;
  }
  Eigen::BiCGSTAB<Eigen::SparseMatrix<double>, Ilut> solver;
  solver.setTolerance(std::stod(argv[5]));
  solver.setMaxIterations(std::stol(argv[6]));
  solver.preconditioner().setDroptol(std::stod(argv[7]));

  std::ofstream report(argv[4]);
  const double started = now();
  solver.compute(a);
  const double built = now();
  if (solver.info() != Eigen::Success) {
    report << R"({"zeroPivot": true, "setupSeconds": )" << built - started << "}\n";
    return 0;
  }
  const Eigen::VectorXd x = solver.solve(b);
  const double solved = now();

  std::ofstream solution(argv[3]);
  solution.precision(17);
  solution << "%%MatrixMarket matrix array real general\n" << x.size() << " 1\n";
  for (const double value : x) solution << value << "\n";
  report << std::boolalpha << R"({"converged": )" << (solver.info() == Eigen::Success)
         << R"(, "iterations": )" << solver.iterations()
         << R"(, "setupSeconds": )" << built - started << R"(, "solveSeconds": )" << solved - built
         << R"(, "fill": )" << solver.preconditioner().nonZeros() / a.nonZeros() << "}\n";
}
