//! The handlers of `TransferService`.
