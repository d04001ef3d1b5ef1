"""The benchmarks that need other programs, and the report of all of them."""
