//! Listening, and all that surrounds the handlers.
