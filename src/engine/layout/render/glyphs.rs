//! The characters that stand for names: Greek letters, units, and raised and lowered digits.

const GREEK: &[(&str, char)] = &[
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Gamma", 'Γ'),
    ("Delta", 'Δ'),
    ("Theta", 'Θ'),
    ("Lambda", 'Λ'),
    ("Sigma", 'Σ'),
    ("Phi", 'Φ'),
    ("Psi", 'Ψ'),
    ("Omega", 'Ω'),
];

/// The name and the letter, given either.
pub fn greek(name: &str) -> Option<(&'static str, char)> {
    GREEK.iter().copied().find(|(known, letter)| *known == name || name.chars().eq([*letter]))
}

/// A symbol as it is printed.
pub fn symbol(name: &str) -> String {
    greek(name).map_or_else(|| name.to_owned(), |(_, letter)| letter.into())
}

/// Units as they are typed in ASCII, and as they are printed.
const UNITS: &[(&str, &str)] = &[
    ("degC", "°C"),
    ("degF", "°F"),
    ("degR", "°R"),
    ("deltaC", "Δ°C"),
    ("deltaF", "Δ°F"),
    ("ohm", "Ω"),
    ("mohm", "mΩ"),
    ("kohm", "kΩ"),
    ("Mohm", "MΩ"),
    ("Gohm", "GΩ"),
    ("uohm", "µΩ"),
];

/// The units that are often given the prefix micro.
const MICRO: &[&str] =
    &["m", "g", "s", "A", "V", "W", "F", "H", "C", "J", "N", "L", "T", "S", "Pa", "mol", "Sv"];

pub fn unit(name: &str) -> String {
    match (UNITS.iter().find(|(typed, _)| *typed == name), name.strip_prefix('u')) {
        (Some((_, printed)), _) => (*printed).to_owned(),
        (None, Some(rest)) if MICRO.contains(&rest) => format!("µ{rest}"),
        _ => name.to_owned(),
    }
}

pub fn unit_in_ascii(name: &str) -> String {
    match UNITS.iter().find(|(_, printed)| *printed == name) {
        Some((typed, _)) => (*typed).to_owned(),
        None => name.replace(['\u{B5}', '\u{3BC}'], "u").replace(['\u{3A9}', '\u{2126}'], "ohm"),
    }
}

/// The text raised, if every character has such a form that is easy to read.
pub fn superscript(text: &str) -> Option<String> {
    respelled(text, "0123456789+−nixtk", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱˣᵗᵏ")
}

pub fn subscript(text: &str) -> Option<String> {
    respelled(text, "0123456789", "₀₁₂₃₄₅₆₇₈₉")
}

fn respelled(text: &str, from: &str, to: &str) -> Option<String> {
    let small = |next| from.chars().zip(to.chars()).find(|(plain, _)| *plain == next);
    text.chars().filter(|next| *next != ' ').map(|next| Some(small(next)?.1)).collect()
}
