"""Places services on servers at the least rent, and then asks what an outage would cost."""

import optbase

SERVICES = {"api": 12, "cache": 24, "database": 40, "queue": 8, "search": 30}  # GiB
SERVERS = {"small": (32, 35), "medium": (48, 50), "large": (64, 62), "huge": (96, 110)}  # and rent

rented = {server: number for number, server in enumerate(SERVERS, 1)}
pairs = [(service, server) for service in SERVICES for server in SERVERS]
runs = {pair: number for number, pair in enumerate(pairs, len(rented) + 1)}

solver = optbase.Solver()
for service in SERVICES:
    solver.add([runs[service, server] for server in SERVERS], [1] * len(SERVERS), "=", 1)
for server, (memory, _) in SERVERS.items():
    guests = [runs[service, server] for service in SERVICES]
    solver.add([*guests, rented[server]], [*SERVICES.values(), -memory], "<=", 0)
    solver.add_clause([-runs["database", server], -runs["cache", server]])
solver.minimize(rented.values(), [rent for _, rent in SERVERS.values()])

for title, assumptions in (("as usual", []), ("without huge", [-rented["huge"]])):
    result = solver.solve(assumptions, timeout=60)
    print(f"{title}: rent {result.objective} for", *(s for s in SERVERS if result.model[rented[s]]))
