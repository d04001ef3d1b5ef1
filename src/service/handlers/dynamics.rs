//! The handlers of `DynamicsService`.
