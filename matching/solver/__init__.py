"""The solver behind `matching.solve`. Nothing here is public.

The model is RefMatch, a multiple multidimensional knapsack problem with lower bounds, which
`refmatch` states in PuLP. `driver` runs one solve in these steps:

1. `instance` turns the problem into arrays. Locked cases are taken out, and cross-referenced cases
   are merged into units that move as one.
2. `lexicographic` maximises the `goals` in order, ending with employment. What each goal reaches
   becomes a constraint on the later ones. Group `floors` come just before employment, and `wishes`
   then trades some employment for wish points. `side_rows` writes both as linear rows.
   `stages` shares the time among them.
3. `one_goal` runs an engine on each goal. The default is the `fast` package, and `plain` hands the
   PuLP model to any MIP solver instead.
4. `fewest_moves` undoes moves that gain next to nothing, and `polish` runs a local search.
5. `matching.checker`, which shares no code with the solver, verifies the answer. If the problem is
   infeasible, `diagnosis` finds the conflicting bounds and their remedies.

Throughout, `monitor` keeps the time limit and reports progress.
"""
