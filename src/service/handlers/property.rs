//! The handlers of `PropertyService`.
