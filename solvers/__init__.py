"""Whatever searches: the SAT and SMT back ends, the algorithms, and the audit of other solvers."""
