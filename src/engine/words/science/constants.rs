//! The words for the physical constants.

use crate::engine::units;
use crate::engine::vm::Run::Constant;
use crate::engine::vm::{Topic, Traits, word};

/// The word for an entry of the asset, with what it prints as its example.
macro_rules! constant {
    ($name:literal, $help:literal, $printed:literal) => {
        word(
            $name,
            "-- q",
            $help,
            &[concat!($name, " ⇒ ", $printed)],
            Constant(|cx| Ok(units::constant($name, cx)?.into())),
        )
    };
}

#[rustfmt::skip]
pub static TOPIC: Topic = Topic {
    name: "physics",
    summary: "The physical constants of CODATA 2022, with their units. Those that are measured are approximate, and those that define the SI are exact.",
    words: &[
        constant!("SPEED_OF_LIGHT", "c, the speed of light in vacuum", "299792458_m/s"),
        constant!("PLANCK", "h, the Planck constant", "6.62607015e-34_J*s"),
        constant!("HBAR", "ħ, the reduced Planck constant", "1.05457181764616e-34_J*s")
        .traits(Traits::OLDER_THAN_UNIT),
        constant!("ELEMENTARY_CHARGE", "e, the charge of a proton", "1.602176634e-19_C"),
        constant!("BOLTZMANN", "k, the Boltzmann constant", "1.380649e-23_J/K"),
        constant!("AVOGADRO", "the Avogadro constant: the particles in a mole", "602214076000000000000000_mol^-1"),
        constant!("GAS_CONSTANT", "R, the molar gas constant", "8.31446261815324_J/(mol*K)"),
        constant!("FARADAY", "F, the Faraday constant", "96485.3321233100184_C/mol"),
        constant!("STEFAN_BOLTZMANN", "σ, the Stefan-Boltzmann constant", "5.67037441918443e-8_W/(m^2*K^4)"),
        constant!("WIEN", "b, the constant of Wien's displacement law for wavelength", "0.00289777195518517_m*K"),
        constant!("MOLAR_VOLUME", "the molar volume of an ideal gas at 0 °C and 1 atm", "0.0224139695450141_m^3/mol"),
        constant!("STANDARD_GRAVITY", "g, the standard acceleration of gravity", "9.80665_m/s^2"),
        constant!("GRAVITATIONAL_CONSTANT", "G, the Newtonian constant of gravitation", "6.6743e-11_m^3/(kg*s^2)"),
        constant!("VACUUM_PERMITTIVITY", "ε0, the electric constant", "8.8541878188e-12_F/m"),
        constant!("VACUUM_PERMEABILITY", "μ0, the magnetic constant", "0.00000125663706127_N/A^2"),
        constant!("VACUUM_IMPEDANCE", "Z0, the impedance of free space", "376.730313412_ohm"),
        constant!("COULOMB_CONSTANT", "1/(4π ε0), the constant of Coulomb's law", "8987551786.1708_N*m^2/C^2"),
        constant!("ELECTRON_MASS", "the mass of an electron", "9.1093837139e-31_kg"),
        constant!("PROTON_MASS", "the mass of a proton", "1.67262192595e-27_kg"),
        constant!("NEUTRON_MASS", "the mass of a neutron", "1.67492750056e-27_kg"),
        constant!("MUON_MASS", "the mass of a muon", "1.883531627e-28_kg"),
        constant!("ATOMIC_MASS", "u, the atomic mass constant, or dalton", "1.66053906892e-27_kg"),
        constant!("FINE_STRUCTURE", "α, the fine-structure constant", "0.0072973525643"),
        constant!("RYDBERG", "R∞, the Rydberg constant", "10973731.568157_m^-1"),
        constant!("BOHR_RADIUS", "a0, the Bohr radius", "5.29177210544e-11_m"),
        constant!("HARTREE", "the Hartree energy", "4.359744722206e-18_J"),
        constant!("ELECTRON_RADIUS", "the classical electron radius", "2.8179403205e-15_m"),
        constant!("COMPTON_WAVELENGTH", "the Compton wavelength of an electron", "2.42631023538e-12_m"),
        constant!("BOHR_MAGNETON", "the Bohr magneton", "9.2740100657e-24_J/T"),
        constant!("NUCLEAR_MAGNETON", "the nuclear magneton", "5.0507837393e-27_J/T"),
        constant!("FLUX_QUANTUM", "Φ0, the magnetic flux quantum", "2.06783384846193e-15_Wb"),
        constant!("CONDUCTANCE_QUANTUM", "G0, the conductance quantum", "0.0000774809172986365_S"),
        constant!("JOSEPHSON", "the Josephson constant", "483597848416984_Hz/V"),
        constant!("VON_KLITZING", "the von Klitzing constant", "25812.8074593045_ohm"),
        constant!("PLANCK_LENGTH", "the Planck length", "1.616255e-35_m"),
        constant!("PLANCK_MASS", "the Planck mass", "2.176434e-8_kg"),
        constant!("PLANCK_TIME", "the Planck time", "5.391247e-44_s"),
    ],
};
