"""What a claim is, and the means of searching for a counterexample: instances, brute force, shrinking."""
