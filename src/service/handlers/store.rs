//! The handlers of `StoreService`.
