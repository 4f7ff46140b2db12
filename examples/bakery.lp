\ How many trays of each to bake today, and whether to heat the second oven.
Maximize
 profit: 18.5 bread + 27.25 cake + 12.4 rolls - 45 second_oven
Subject To
 flour:  6 bread + 2.5 cake + 4 rolls <= 90
 labour: 0.5 bread + 1.75 cake + 0.25 rolls <= 16
 oven:   0.75 bread + cake + 0.4 rolls - 8 second_oven <= 10
Bounds
 2 <= bread <= 20
 cake <= 8
 rolls <= 12
Generals
 bread cake rolls
Binaries
 second_oven
End
