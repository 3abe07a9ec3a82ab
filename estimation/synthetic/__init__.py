"""A synthetic population whose true probabilities of employment are known. Nobody in it is real.

It serves the demo, the tests and the benchmarks, and is not public.
"""

from estimation.synthetic.population import population
from estimation.synthetic.worlds import AFFILIATES, WORLDS, World, macro_series

__all__ = ["AFFILIATES", "WORLDS", "World", "macro_series", "population"]
