//! The kinds of result, and the fields that each may hold.

use super::Axis;
use crate::element::{self, Phenomenon};
use crate::error::{Result, refuse, suggest};

/// Shown under code_aster's name for it (TYPE_RESU).
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
pub enum ResultKind {
    #[strum(serialize = "EVOL_ELAS")]
    Elastic,
    #[strum(serialize = "EVOL_NOLI")]
    Nonlinear,
    #[strum(serialize = "EVOL_THER")]
    Thermal,
    #[strum(serialize = "EVOL_SECH")]
    Drying,
    #[strum(serialize = "EVOL_VARC")]
    StateVariables,
    #[strum(serialize = "EVOL_CHAR")]
    Loading,
    #[strum(serialize = "DYNA_TRANS")]
    Transient,
    #[strum(serialize = "DYNA_HARMO")]
    Harmonic,
    #[strum(serialize = "MULT_ELAS")]
    LoadCases,
    #[strum(serialize = "MODE_MECA")]
    Modes,
    #[strum(serialize = "MODE_MECA_C")]
    ComplexModes,
    #[strum(serialize = "FOURIER_ELAS")]
    FourierElastic,
    #[strum(serialize = "FOURIER_THER")]
    FourierThermal,
    /// Fields of any name by instant, as other solvers write them. code_aster has no such kind.
    #[strum(serialize = "GENERIC")]
    Generic,
}

/// A name that ends in `_` stands for that name at each location.
const THERMAL: &[&str] = &[
    "TEMP",
    "TEMP_ELGA",
    "FLUX_",
    "GRAT_",
    "HYDR_",
    "META_",
    "DURT_",
    "ERTH_",
    "ETHE_ELEM",
    "SOUR_ELGA",
    "DETE_",
    "COMPOTHER",
    "COMPORTHER",
];
const DRYING: &[&str] = &["SECH", "FLUX_", "GRAT_", "DIFF_", "HYGR_"];
const STATE_VARIABLES: &[&str] =
    &["TEMP", "IRRA", "PTOT", "NEUT", "HYDR_ELNO", "HYDR_NOEU", "EPSA_ELNO", "META_ELNO"];
const LOADING: &[&str] = &[
    "PRES",
    "FVOL_3D",
    "FVOL_2D",
    "FSUR_3D",
    "FSUR_2D",
    "VITE_VENT",
    "T_EXT",
    "COEF_H",
    "FLUN",
    "FORC_NODA",
];
const NOT_MECHANICAL: &[&str] = &["IRRA", "PRAC_", "INTE_", "GEOMETRIE"];

impl ResultKind {
    pub fn axis(self) -> Option<Axis> {
        match self {
            Self::Harmonic | Self::Modes | Self::ComplexModes => Some(Axis::Frequency),
            Self::LoadCases | Self::FourierElastic | Self::FourierThermal => None,
            _ => Some(Axis::Instant),
        }
    }

    pub fn is_modal(self) -> bool {
        matches!(self, Self::Modes | Self::ComplexModes)
    }

    pub fn is_fourier(self) -> bool {
        matches!(self, Self::FourierElastic | Self::FourierThermal)
    }

    /// The phenomenon of the loads that it may remember.
    pub fn phenomenon(self) -> Option<Phenomenon> {
        match self {
            Self::Thermal | Self::Drying | Self::FourierThermal => Some(Phenomenon::Thermal),
            Self::Generic | Self::StateVariables | Self::Loading => None,
            _ => Some(Phenomenon::Mechanics),
        }
    }

    pub fn holds(self, name: &str) -> bool {
        let among = |names: &[&str]| {
            names
                .iter()
                .any(|&known| known == name || known.ends_with('_') && name.starts_with(known))
        };
        let catalogued = element::usual_field_type(name).is_some();
        let listed = |names: &[&str]| among(names) && (catalogued || names.contains(&name));
        match self {
            Self::Generic => !name.is_empty(),
            Self::StateVariables => STATE_VARIABLES.contains(&name),
            Self::Loading => LOADING.contains(&name),
            _ if is_user_field(name) => !self.is_modal(),
            Self::Thermal | Self::FourierThermal => listed(THERMAL),
            Self::Drying => listed(DRYING),
            _ => catalogued && ![THERMAL, DRYING, NOT_MECHANICAL].into_iter().any(among),
        }
    }

    pub fn check_field_name(self, name: &str) -> Result<()> {
        if !self.holds(name) {
            let mut known: Vec<&str> = [DRYING, STATE_VARIABLES, LOADING].concat();
            for name in element::field_names() {
                known.push(name);
            }
            known.retain(|known| self.holds(known) && !known.ends_with('_'));
            let advice = suggest(name, known);
            refuse!(InvalidArgument, "a result {self} holds no field named {name:?}. {advice}");
        }
        Ok(())
    }
}

/// UT01_ELGA to UT19_NOEU, which may hold any quantity.
fn is_user_field(name: &str) -> bool {
    let Some((number, location)) = name.strip_prefix("UT").and_then(|rest| rest.split_once('_'))
    else {
        return false;
    };
    number.len() == 2
        && number.parse::<u8>().is_ok_and(|number| (1..=19).contains(&number))
        && ["ELGA", "ELNO", "ELEM", "NOEU"].contains(&location)
}
