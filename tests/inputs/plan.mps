NAME          PLAN
OBJSENSE
    MAX
ROWS
 N  profit
 L  wood
 L  hours
 G  sets
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    chairs    profit             2.5   wood               1.5
    chairs    hours                2   sets                 1
    tables    profit            4.25   wood                 4
    tables    hours                3   sets                -2
    overtime  profit              -3   hours               -6
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       profit             -10   wood              21.5
    RHS       hours               16
BOUNDS
 PL BND       chairs
 UP BND       tables               4
ENDATA
