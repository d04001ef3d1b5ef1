"""The parts of test_invariance.py."""
