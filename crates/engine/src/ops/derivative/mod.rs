//! Derivatives by each cell's own shape functions, and the strains, stresses, energies and heat
//! fluxes that follow from them (code_aster: CALC_CHAMP).

pub mod differentiate;
mod elastic;
pub mod energy;
pub mod flux;
mod inputs;
mod medium;
mod points;
pub mod setting;
mod slopes;
mod solids;
pub mod strain;
pub mod stress;
mod temperature;
