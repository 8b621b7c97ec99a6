//! The names that have a meaning of their own, and names that stand for a product of others.

use super::term::{Function, Generator};
use crate::error::{Error, Result};
use crate::series::Elementary;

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

/// Refuses a name that a caller gave to the variable or the unknown, unless an input could hold it.
pub(super) fn require_name(name: Option<&str>, role: &str) -> Result<()> {
    let is_part = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit());
    match name {
        Some(name) if !name.starts_with(char::is_alphabetic) || !name.split('_').all(is_part) => {
            Err(Error::invalid(format!("{name:?} is no name for the {role}; use letters, as in t, x1 or xi")))
        }
        _ => Ok(()),
    }
}

/// The LaTeX name of a Greek letter that is given by that name or as itself.
pub(super) fn greek(name: &str) -> Option<&'static str> {
    GREEK.iter().find(|(spelled, letter)| *spelled == name || name.chars().eq([*letter])).map(|(spelled, _)| *spelled)
}

pub(super) fn is_greek_letter(c: char) -> bool {
    !c.is_ascii() && (('Α'..='ϵ').contains(&c) || "ℓℏ".contains(c))
}

pub(super) fn function(name: &str) -> Option<Function> {
    Some(match name {
        "exp" | "Exp" => Function::Elementary(Elementary::Exp),
        "log" | "Log" | "ln" => Function::Elementary(Elementary::Log),
        "sin" | "Sin" => Function::Elementary(Elementary::Sin),
        "cos" | "Cos" => Function::Elementary(Elementary::Cos),
        "sinh" | "Sinh" => Function::Elementary(Elementary::Sinh),
        "cosh" | "Cosh" => Function::Elementary(Elementary::Cosh),
        "tan" | "Tan" => Function::Quotient(Elementary::Sin, Elementary::Cos),
        "cot" | "Cot" => Function::Quotient(Elementary::Cos, Elementary::Sin),
        "tanh" | "Tanh" => Function::Quotient(Elementary::Sinh, Elementary::Cosh),
        "sqrt" | "Sqrt" => Function::Sqrt,
        "O" => Function::BigO,
        "factorial" | "Factorial" => Function::Factorial,
        "binomial" | "Binomial" | "binom" => Function::Binomial,
        "gamma" | "Gamma" | "GAMMA" | "Γ" => Function::Gamma,
        "pochhammer" | "Pochhammer" | "rf" | "RisingFactorial" | "rising_factorial" => Function::Rising,
        "ff" | "FallingFactorial" | "falling_factorial" | "FactorialPower" => Function::Falling,
        "Rational" => Function::Ratio,
        "Integer" => Function::Identity,
        _ => return None,
    })
}

/// Whether the name is a function even without brackets after it. The others are then parameters.
pub(super) fn is_prefix_function(name: &str) -> bool {
    matches!(function(name), Some(Function::Elementary(_) | Function::Quotient(..) | Function::Sqrt))
}

pub(super) fn is_derivative(name: &str) -> bool {
    matches!(name, "diff" | "Diff" | "Derivative" | "derivative")
}

/// The generator that a name stands for, and the variable that it shows, as in `Dx`.
pub(super) fn generator(name: &str) -> Option<(Generator, Option<&str>)> {
    match name {
        "θ" | "ϑ" | "Θ" | "theta" | "vartheta" | "Theta" => return Some((Generator::Euler, None)),
        "Δ" | "Delta" => return Some((Generator::Forward, None)),
        "∇" | "nabla" => return Some((Generator::Backward, None)),
        "∂" => return Some((Generator::Derivation, None)),
        _ => {}
    }
    let (letter, variable) = name.split_at_checked(1)?;
    let generator = match letter {
        "D" => Generator::Derivation,
        "S" => Generator::Shift,
        "Q" => Generator::Dilation,
        "T" if matches!(variable, "x" | "z" | "t") => Generator::Euler,
        _ => return None,
    };
    let variable = variable.strip_prefix('_').unwrap_or(variable);
    let shows_variable =
        variable.len() == 1 && variable.bytes().all(|c| c.is_ascii_lowercase()) || greek(variable).is_some();
    (variable.is_empty() || shows_variable).then(|| (generator, shows_variable.then_some(variable)))
}

/// Whether the name is one symbol whatever else the input holds.
pub(super) fn is_indivisible(name: &str) -> bool {
    name.chars().count() == 1
        || greek(name).is_some()
        || function(name).is_some()
        || is_derivative(name)
        || name.contains('_')
}

/// Cuts a name into pieces that `accept` takes, preferring long ones at the end.
pub(super) fn split<'a>(name: &'a str, accept: &dyn Fn(&str) -> bool) -> Option<Vec<&'a str>> {
    /// Longer runs of letters are words, not products.
    const LONGEST_PRODUCT: usize = 12;
    if name.len() > LONGEST_PRODUCT {
        return None;
    }
    name.char_indices().filter(|(at, _)| accept(&name[*at..])).find_map(|(at, _)| {
        let mut pieces = if at == 0 { Vec::new() } else { split(&name[..at], accept)? };
        pieces.push(&name[at..]);
        Some(pieces)
    })
}
