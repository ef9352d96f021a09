"""Reports of changed matrices, and the audit that sums them up."""
