"""Scripts that each run in a process of their own, some in the Python that has MEDCoupling."""
