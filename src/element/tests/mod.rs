mod catalogue;
mod identities;
