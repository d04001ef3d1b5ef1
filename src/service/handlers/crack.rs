//! The handlers of `CrackService`.
