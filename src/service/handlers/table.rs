//! The handlers of `TableService`.
