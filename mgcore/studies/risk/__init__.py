"""A Monte Carlo over weather, demand and prices."""
