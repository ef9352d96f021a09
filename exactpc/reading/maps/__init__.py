"""Maps, which say where a file's matrices are and what its answers mean. A user writes one, or it is guessed."""
