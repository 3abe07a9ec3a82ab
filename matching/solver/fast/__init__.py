"""The default engine: relax, round, and only then hand what is left of the problem to HiGHS.

A general MIP solver is slowed by RefMatch's symmetry and by its many columns, few of which are ever
used. `engine` takes the steps below, and stops as soon as the incumbent is proven within the gap.
The quick steps look for a good answer:

1. `aggregation` merges identical units into batches, with one general integer variable for each
   pair of a batch and an affiliate. Aggregated variables count the units of each kind (those with
   equal needs) at each affiliate, and the knapsack rows are written on these.
2. `lagrangian` estimates multipliers, which choose the first pairs. For a large caseload it refines
   them until their bound is nearly the LP's, and steps 3 to 5 are put off.
3. `master` solves the LP relaxation by column generation. The restricted master holds only some
   pairs, and pricing scans the rest. Each round gives a Lagrangian bound that is valid for all
   pairs.
4. `cuts` tightens the bound with Gomory mixed-integer cuts on one affiliate's rows.
5. `dive` finds an incumbent by fixing one affiliate's aggregates after another to the integers that
   `rounding` suggests.
6. `local_search` finds one where there was no dive, or the dive failed.

The engine then pauses, so that later goals get an answer too. The slow steps prove it:

7. More cuts are added. Further dives, with some affiliates fixed as in the incumbent, make a large
   neighbourhood search.
8. `core` applies reduced-cost fixing, and HiGHS solves the remaining MIP by branch and cut. This
   step makes the method exact.

Goals are maximised, so every bound is an upper bound. HiGHS minimises, and is given negated values.
`shortfall` reuses the master to diagnose infeasible problems.
"""
