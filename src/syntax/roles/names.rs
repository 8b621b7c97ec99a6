//! The names that have a meaning of their own, and names that stand for a product of others.

use super::term::{Discrete, Function, Generator};
use crate::error::{Error, Result};
pub(crate) use crate::letters::greek;
use crate::series::Elementary;

/// Whether the word is among those of a list with spaces between them.
pub(crate) fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// Refuses a name that a caller gave to the variable or the unknown, unless an input could hold it.
pub(crate) fn require_name(name: Option<&str>, role: &str) -> Result<()> {
    let is_part = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit());
    match name {
        Some(name) if !name.starts_with(char::is_alphabetic) || !name.split('_').all(is_part) => {
            Err(Error::invalid(format!("{name:?} is no name for the {role}; use letters, as in t, x1 or xi")))
        }
        _ => Ok(()),
    }
}

pub(crate) fn is_greek_letter(c: char) -> bool {
    !c.is_ascii() && (('Α'..='ϵ').contains(&c) || "ℓℏ".contains(c))
}

pub(crate) fn function(name: &str) -> Option<Function> {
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
        "qpochhammer" | "QPochhammer" => Function::QPochhammer,
        "qbinomial" | "QBinomial" => Function::QBinomial,
        "Rational" => Function::Ratio,
        "Integer" => Function::Identity,
        "floor" | "Floor" => Function::Discrete(Discrete::Floor),
        "ceil" | "ceiling" | "Ceiling" => Function::Discrete(Discrete::Ceiling),
        "abs" | "Abs" => Function::Discrete(Discrete::Abs),
        "sign" | "Sign" | "sgn" | "signum" => Function::Discrete(Discrete::Sign),
        "mod" | "Mod" => Function::Discrete(Discrete::Mod),
        "gcd" | "GCD" | "igcd" => Function::Discrete(Discrete::Gcd),
        "lcm" | "LCM" | "ilcm" => Function::Discrete(Discrete::Lcm),
        "min" | "Min" => Function::Discrete(Discrete::Min),
        "max" | "Max" => Function::Discrete(Discrete::Max),
        "doublefactorial" | "factorial2" | "Factorial2" => Function::Discrete(Discrete::DoubleFactorial),
        _ => return None,
    })
}

/// A function whose name may also be that of the unknown, or of a parameter.
pub(crate) fn rarer_function(name: &str) -> Option<Function> {
    Some(match name {
        "coth" | "Coth" => Function::Quotient(Elementary::Cosh, Elementary::Sinh),
        "sec" | "Sec" => Function::Reciprocal(Elementary::Cos),
        "csc" | "Csc" | "cosec" => Function::Reciprocal(Elementary::Sin),
        "sech" | "Sech" => Function::Reciprocal(Elementary::Cosh),
        "csch" | "Csch" => Function::Reciprocal(Elementary::Sinh),
        "asin" | "arcsin" | "ArcSin" => Function::Higher("asin"),
        "acos" | "arccos" | "ArcCos" => Function::Higher("acos"),
        "atan" | "arctan" | "ArcTan" => Function::Higher("atan"),
        "asinh" | "arcsinh" | "ArcSinh" => Function::Higher("asinh"),
        "acosh" | "arccosh" | "ArcCosh" => Function::Higher("acosh"),
        "atanh" | "arctanh" | "ArcTanh" => Function::Higher("atanh"),
        "erf" | "Erf" => Function::Higher("erf"),
        "erfi" | "Erfi" => Function::Higher("erfi"),
        "Ei" | "ExpIntegralEi" => Function::Higher("Ei"),
        "airyai" | "AiryAi" => Function::Higher("airyai"),
        "airybi" | "AiryBi" => Function::Higher("airybi"),
        "besselj" | "BesselJ" => Function::Higher("besselj"),
        "bessely" | "BesselY" => Function::Higher("bessely"),
        "besseli" | "BesselI" => Function::Higher("besseli"),
        "besselk" | "BesselK" => Function::Higher("besselk"),
        _ => return None,
    })
}

pub(crate) fn is_step_function(name: &str) -> bool {
    is_listed("Heaviside heaviside HeavisideTheta UnitStep unit_step Dirac dirac DiracDelta dirac_delta", name)
}

/// A classical sequence. Such a name may also be that of the unknown.
pub(crate) fn sequence(name: &str) -> Option<Function> {
    Some(Function::Discrete(match name {
        "fibonacci" | "Fibonacci" => Discrete::Fibonacci,
        "lucas" | "Lucas" | "LucasL" => Discrete::Lucas,
        "harmonic" | "HarmonicNumber" => Discrete::Harmonic,
        "catalan" | "Catalan" | "CatalanNumber" => Discrete::Catalan,
        _ => return None,
    }))
}

/// Whether the name is like the OEIS's `A000045`.
pub(crate) fn is_entry(name: &str) -> bool {
    name.strip_prefix('A').is_some_and(|digits| digits.len() == 6 && digits.bytes().all(|c| c.is_ascii_digit()))
}

pub(crate) const PI: [&str; 3] = ["pi", "Pi", "π"];

pub(crate) fn is_set_of_numbers(name: &str) -> bool {
    is_listed("N Z R C ℕ ℤ ℝ ℂ", name)
}

pub(crate) fn is_infinity(name: &str) -> bool {
    is_listed("infinity Infinity oo", name)
}

pub(crate) fn is_named_sequence(name: &str) -> bool {
    sequence(name).or(rarer_function(name)).is_some() || is_entry(name)
}

pub(crate) fn big_operator(name: &str) -> Option<Function> {
    match name {
        "Sum" | "sum" | "summation" | "add" | "nusum" | "Σ" => Some(Function::Sum),
        "Product" | "product" | "prod" | "mul" => Some(Function::Product),
        _ => None,
    }
}

/// Whether the name's call puts a point into a function.
pub(crate) fn is_substitution(name: &str) -> bool {
    is_listed("subs Subs at eval", name)
}

/// Whether brackets after the name hold its arguments.
pub(crate) fn is_callable(name: &str) -> bool {
    function(name).is_some() || is_derivative(name) || big_operator(name).is_some()
}

/// Whether `u.name(…)` is `name(u, …)`.
pub(crate) fn is_method(name: &str) -> bool {
    is_derivative(name) || is_listed("subs sum doit simplify expand", name)
}

/// Whether a dot before the name joins it to what stands there.
pub(crate) fn is_after_dot(name: &str) -> bool {
    is_method(name) || is_listed("rhs factor", name)
}

/// The letter of `xx`, and how often it stands there.
pub(crate) fn repeated_letter(name: &str) -> Option<(&str, usize)> {
    let letter = name.get(..1)?;
    name.trim_start_matches(letter).is_empty().then_some((letter, name.len()))
}

/// Whether the name is a function even without brackets after it. The others are then parameters.
pub(crate) fn is_prefix_function(name: &str) -> bool {
    matches!(function(name), Some(Function::Elementary(_) | Function::Quotient(..) | Function::Sqrt))
}

pub(crate) fn is_derivative(name: &str) -> bool {
    matches!(name, "diff" | "Diff" | "Derivative" | "derivative")
}

/// The generator that a name stands for, and the variable that it shows, as in `Dx`.
pub(crate) fn generator(name: &str) -> Option<(Generator, Option<&str>)> {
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
pub(crate) fn is_indivisible(name: &str) -> bool {
    name.chars().count() == 1
        || greek(name).is_some()
        || is_callable(name)
        || is_named_sequence(name)
        || is_infinity(name)
        || is_method(name)
        || name.contains('_')
}

/// Cuts a name into pieces that `accept` takes, preferring long ones at the end.
pub(crate) fn split<'a>(name: &'a str, accept: &dyn Fn(&str) -> bool) -> Option<Vec<&'a str>> {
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
