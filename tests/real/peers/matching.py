"""Prints the structural rank, and the best log product of a diagonal, of each matrix file named."""
import json
import os
import signal
import sys

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import min_weight_full_bipartite_matching, structural_rank

# SciPy 1.10 stalls on these as they are stored. Neither change alters the answer.
TRANSPOSED = {"lns_3937", "lnsp3937", "mhd4800a"}
SHUFFLED = {"hamrle2"}
CPU_SECONDS_EACH = 20


def read(path):
    with open(path, "rb") as file:
        n, entries = np.fromfile(file, "i4", 2)
        start, index = np.fromfile(file, "i4", n + 1), np.fromfile(file, "i4", entries)
        a = csr_matrix((np.fromfile(file, "f8", entries), index, start), shape=(n, n))
    if os.path.basename(path) in SHUFFLED:
        random = np.random.RandomState(1)
        a = a[random.permutation(n)][:, random.permutation(n)].sorted_indices()
    return a.T.tocsr() if os.path.basename(path) in TRANSPOSED else a


def best_log_product(a):
    cost, logs = a.copy(), np.log(abs(a.data))
    # Whole, positive weights: with fractions it may never end, and it ignores zeros.
    cost.data = np.round((logs.max() - logs) * 2**20) + 1
    rows, cols = min_weight_full_bipartite_matching(cost)
    return float(np.log(abs(a[rows, cols])).sum())


for path in sys.argv[1:]:
    print(path, file=sys.stderr)
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS_EACH)
    a = read(path)
    rank = int(structural_rank(a))
    best = best_log_product(a) if rank == a.shape[0] else None
    print(json.dumps({"rank": rank, "logProduct": best}))
