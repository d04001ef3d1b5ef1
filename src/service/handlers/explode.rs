//! The handlers of `ExplodeService`.
