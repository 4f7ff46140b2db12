"""The linear relaxation: simplex method, cuts, and bounds proved in integers."""
