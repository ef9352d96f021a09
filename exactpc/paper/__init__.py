"""The paper's claims and its Monte Carlo study."""
