"""What the solver does with a problem: choose bases and encodings, then find the optimum."""
