"""A week's night shifts for four nurses, modelled in CPMpy."""

import cpmpy as cp

from optbase.cpmpy import CPM_optbase

DISLIKE = cp.cpm_array(  # of each night, for each nurse
    [[1, 4, 2, 6, 3, 9, 8], [5, 1, 7, 2, 8, 4, 9], [3, 6, 1, 5, 2, 7, 3], [8, 2, 4, 1, 9, 2, 5]]
)
NURSES, NIGHTS = DISLIKE.shape

on_duty = cp.intvar(0, NURSES - 1, shape=NIGHTS)
model = cp.Model(minimize=cp.sum(DISLIKE[on_duty[night], night] for night in range(NIGHTS)))
for night in range(NIGHTS - 2):
    model += cp.AllDifferent(on_duty[night : night + 3])  # two nights of rest
for nurse in range(NURSES):
    model += cp.Count(on_duty, nurse) <= 2

solver = CPM_optbase(model)
solver.solve(time_limit=60)
print("dislike", solver.objective_value(), "with nurses", *on_duty.value())
