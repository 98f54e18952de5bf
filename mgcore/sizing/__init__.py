"""Finding the best design: the search space, the solvers and the local finish."""
