"""The paper's Monte Carlo study, in floats."""
