//! Greek letters, and names in LaTeX.

const GREEK: [(&str, char); 38] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ϵ'),
    ("varepsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("vartheta", 'ϑ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("upsilon", 'υ'),
    ("phi", 'ϕ'),
    ("varphi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Gamma", 'Γ'),
    ("Delta", 'Δ'),
    ("Theta", 'Θ'),
    ("Lambda", 'Λ'),
    ("Xi", 'Ξ'),
    ("Pi", 'Π'),
    ("Sigma", 'Σ'),
    ("Phi", 'Φ'),
    ("Psi", 'Ψ'),
    ("Omega", 'Ω'),
    ("ell", 'ℓ'),
    ("hbar", 'ℏ'),
];

/// The LaTeX name of a Greek letter that is given by that name or as itself.
pub(crate) fn greek(name: &str) -> Option<&'static str> {
    GREEK.iter().find(|(spelled, letter)| *spelled == name || name.chars().eq([*letter])).map(|(spelled, _)| *spelled)
}

/// A name in math mode.
pub(crate) fn latex_name(name: &str) -> String {
    if let Some((stem, index)) =
        name.split_once('_').filter(|(stem, index)| stem.ends_with(char::is_alphabetic) && !index.is_empty())
    {
        let index = if index.bytes().all(|c| c.is_ascii_digit()) { index.to_owned() } else { latex_name(index) };
        return format!("{}_{{{index}}}", latex_name(stem));
    }
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match greek(stem) {
        Some(letter) if stem == name => format!("\\{letter}"),
        Some(letter) => format!("\\{letter}_{{{}}}", &name[stem.len()..]),
        None if matches!(name, "exp" | "log" | "sin" | "cos" | "sinh" | "cosh" | "tan") => format!("\\{name}"),
        None if name.len() == 1 => name.to_owned(),
        None if stem.len() == 1 => format!("{stem}_{{{}}}", &name[1..]),
        None => {
            // Letters that TeX's fonts may lack are given by their code.
            let letters: String =
                name.chars().map(|c| if c.is_ascii() { c.to_string() } else { format!("U{:04X}", c as u32) }).collect();
            format!("\\mathit{{{letters}}}")
        }
    }
}
