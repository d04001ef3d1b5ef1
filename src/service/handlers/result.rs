//! The handlers of `ResultService`.
