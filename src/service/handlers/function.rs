//! The handlers of `FunctionService`.
