"""CaDiCaL as a library."""
