"""One portfolio of searches over one problem: what they share, the scheduler, and the API."""
