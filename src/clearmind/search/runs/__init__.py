"""Long runs: a store to resume from, and a cluster to spread over."""
