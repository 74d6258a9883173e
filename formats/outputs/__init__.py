"""Reading what other solvers wrote. These readers judge nothing: they keep each fault for the audit."""
