//! The handlers of `PostService`.
