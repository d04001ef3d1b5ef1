//! The handlers of `DataService`.
