"""Every trick on the interpreter or on SymPy, by which a claim is kept to what the prover can follow."""
