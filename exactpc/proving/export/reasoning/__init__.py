"""A small prover whose every step is a Coq lemma. It fills in what the trail of a proof leaves to arithmetic."""
