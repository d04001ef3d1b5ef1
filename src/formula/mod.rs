//! Functions and formulas: parse, compile, evaluate.
