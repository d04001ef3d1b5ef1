"""The torch of the weld and Temporal examples, in numpy."""

import numpy as np


def torch(points, instants, heat_input=500, turn=120):
    """The temperature at each instant and point."""
    x, y, z = points.T
    passage = turn * (np.arctan2(y, x) / (2 * np.pi) % 1)
    age = np.maximum(0, np.asarray(instants)[:, None] - passage)
    spread = 4 * 6 * (age + 0.2)
    line_source = heat_input / (7.1 * 4.9e-3 * np.sqrt(np.pi * spread)) * np.exp(-(z**2) / spread)
    return 20 + np.minimum(age, 1) * line_source * np.exp(-0.004 * age)
