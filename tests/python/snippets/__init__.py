"""Runs the fenced blocks of the manual. test_docs.py gives the rules."""
