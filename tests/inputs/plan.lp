\ How many of each to make
Maximize
 profit: 2.5 chairs + 4.25 tables - 3 overtime + 10
Subject To
 wood: 1.5 chairs + 4 tables <= 21.5
 hours: 2 chairs + 3 tables - 6 overtime <= 16
 sets: chairs - 2 tables >= 0
Bounds
 tables <= 4
Generals
 chairs tables
Binaries
 overtime
End
