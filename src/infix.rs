//! Building plain infix text with no more brackets than it needs.

fn has_top_level(text: &str, wanted: impl Fn(u8) -> bool) -> bool {
    let mut depth = 0_usize;
    text.bytes().enumerate().any(|(position, byte)| {
        match byte {
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            _ => return depth == 0 && position > 0 && wanted(byte),
        }
        false
    })
}

fn bracketed_if(needed: bool, text: &str) -> String {
    if needed { format!("({text})") } else { text.to_owned() }
}

pub(crate) fn is_sum(text: &str) -> bool {
    has_top_level(text, |byte| matches!(byte, b'+' | b'-'))
}

/// The text as the left operand of `*` or `/`.
pub(crate) fn factor(text: &str) -> String {
    bracketed_if(is_sum(text), text)
}

/// The text as the right operand of `/`.
pub(crate) fn divisor(text: &str) -> String {
    bracketed_if(text.starts_with('-') || has_top_level(text, |byte| b"+-*/".contains(&byte)), text)
}

/// The text as an operand of `^`.
pub(crate) fn atom(text: &str) -> String {
    bracketed_if(text.starts_with('-') || has_top_level(text, |byte| b"+-*/^!".contains(&byte)), text)
}

/// `base^exponent`; the empty string, an empty product, for exponent 0.
pub(crate) fn power(base: &str, exponent: impl ToString) -> String {
    match exponent.to_string().as_str() {
        "0" => String::new(),
        "1" => factor(base),
        exponent => format!("{}^{}", atom(base), atom(exponent)),
    }
}

/// The product of factors that need no further brackets. Empty strings and ones are left out.
pub(crate) fn product<S: AsRef<str>>(factors: impl IntoIterator<Item = S>) -> String {
    let mut text = String::new();
    for factor in factors.into_iter().filter(|factor| !matches!(factor.as_ref(), "" | "1")) {
        match text.as_str() {
            "" => {}
            "-1" => drop(text.pop()),
            _ => text.push('*'),
        }
        text.push_str(factor.as_ref());
    }
    text
}

/// `numerator/denominator`, where an empty string stands for 1.
pub(crate) fn quotient(numerator: &str, denominator: &str) -> String {
    let numerator = if numerator.is_empty() { "1" } else { numerator };
    match denominator {
        "" | "1" => numerator.to_owned(),
        _ => format!("{}/{}", factor(numerator), divisor(denominator)),
    }
}

/// The sum of `coefficient*monomial` over the terms, where an empty monomial stands for 1.
pub(crate) fn sum(terms: impl IntoIterator<Item = (String, String)>) -> String {
    sum_of(&mut terms.into_iter())
}

fn sum_of(terms: &mut dyn Iterator<Item = (String, String)>) -> String {
    let mut text = String::new();
    for (coefficient, monomial) in terms.filter(|(coefficient, _)| coefficient != "0") {
        let term = match monomial.strip_prefix("1/") {
            _ if monomial.is_empty() => coefficient,
            Some(denominator) => format!("{}/{denominator}", factor(&coefficient)),
            None => product([factor(&coefficient), monomial]),
        };
        match term.strip_prefix('-') {
            _ if text.is_empty() => text = term,
            Some(magnitude) => text.extend([" - ", magnitude]),
            None => text.extend([" + ", &term]),
        }
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

/// A product of powers, with the negative ones under one line.
#[derive(Clone, Default)]
pub(crate) struct Product {
    above: Vec<String>,
    below: Vec<String>,
}

impl Product {
    pub(crate) fn push(&mut self, base: &str, exponent: i64) {
        let side = if exponent < 0 { &mut self.below } else { &mut self.above };
        side.extend(
            (exponent != 0 && base != "1")
                .then(|| if exponent.abs() == 1 { base.to_owned() } else { power(base, exponent.unsigned_abs()) }),
        );
    }
}

impl std::fmt::Display for Product {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let side = |factors: &[String]| {
            if let [only] = factors { only.clone() } else { product(factors.iter().map(|text| factor(text))) }
        };
        f.write_str(&quotient(&side(&self.above), &side(&self.below)))
    }
}
