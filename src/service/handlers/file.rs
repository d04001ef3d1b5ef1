//! The handlers of `FileService`.
