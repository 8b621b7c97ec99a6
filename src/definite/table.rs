//! The hypergeometric series whose sums are known.

use crate::calculus::Element;
use crate::closed_form::Scalars;
use crate::field::Field;
use crate::formula::Formula;
use crate::poly::roots::RationalElements;
use crate::tower::Tower;

/// The names of the free parameters.
pub(super) const FREE: [&str; 3] = ["_a", "_b", "_d"];

/// The upper parameters, the lower ones with the 1 of `k!`, the argument, and the sum. The letters `a`, `b` and `c` are
/// free, and `r` may be any root that gives the argument. The plainer functions come first.
const TABLE: &[[&str; 4]] = &[
    ["", "1", "r", "exp(r)"],
    ["a", "1", "r", "(1 - r)^(-a)"],
    ["", "1, 1/2", "r^2/4", "cosh(r)"],
    ["", "1, 1/2", "-r^2/4", "cos(r)"],
    ["", "1, 1/3, 2/3", "r^3/27", "(exp(r) + 2*exp(-r/2)*cos(sqrt(3)*r/2))/3"],
    ["", "1, 1/4, 1/2, 3/4", "r^4/256", "(cosh(r) + cos(r))/2"],
    ["", "1, 1/4, 1/2, 3/4", "-r^4/64", "cosh(r)*cos(r)"],
    ["1", "2", "r", "-log(1 - r)/r"],
    ["1/2", "3/2", "r^2", "atanh(r)/r"],
    ["1/2", "3/2", "-r^2", "atan(r)/r"],
    ["1/3", "4/3", "r^3", "(log(1 + r + r^2)/2 - log(1 - r) + sqrt(3)*atan(sqrt(3)*r/(2 + r)))/(3*r)"],
    ["2/3", "5/3", "r^3", "(log(1 + r + r^2) - 2*log(1 - r) - 2*sqrt(3)*atan(sqrt(3)*r/(2 + r)))/(3*r^2)"],
    ["1/4", "5/4", "r^4", "(atanh(r) + atan(r))/(2*r)"],
    ["3/4", "7/4", "r^4", "3*(atanh(r) - atan(r))/(2*r^3)"],
    ["1", "3/2", "r^2", "asin(r)/(r*sqrt(1 - r^2))"],
    ["1", "3/2", "-r^2", "asinh(r)/(r*sqrt(1 + r^2))"],
    ["1, 1", "3/2, 2", "r^2", "asin(r)^2/r^2"],
    ["1, 1", "3/2, 2", "-r^2", "asinh(r)^2/r^2"],
    ["1/2, 1/2", "1, 3/2", "r^2", "asin(r)/r"],
    ["1/2, 1/2", "1, 3/2", "-r^2", "asinh(r)/r"],
    ["1, 3/2", "2, 2", "r", "-4*log((1 + sqrt(1 - r))/2)/r"],
    ["a, a + 1/2", "1, 1/2", "r^2", "((1 + r)^(-2*a) + (1 - r)^(-2*a))/2"],
    ["a, a + 1/2", "1, 1/2", "-r^2", "cos(2*a*atan(r))/(1 + r^2)^a"],
    ["a, a + 1/2", "1, 2*a", "r", "(2/(1 + sqrt(1 - r)))^(2*a - 1)/sqrt(1 - r)"],
    ["a, -a", "1, 1/2", "r^2", "cos(2*a*asin(r))"],
    ["a, -a", "1, 1/2", "-r^2", "cosh(2*a*asinh(r))"],
    ["", "3/2", "r^2", "sqrt(pi)*exp(r^2)*erf(r)/(2*r)"],
    ["", "3/2", "-r^2", "sqrt(pi)*exp(-r^2)*erfi(r)/(2*r)"],
    ["1/2", "1, 3/2", "-r^2", "sqrt(pi)*erf(r)/(2*r)"],
    ["1/2", "1, 3/2", "r^2", "sqrt(pi)*erfi(r)/(2*r)"],
    ["", "1, a", "r^2", "gamma(a)*r^(1 - a)*besseli(a - 1, 2*r)"],
    ["", "1, a", "-r^2", "gamma(a)*r^(1 - a)*besselj(a - 1, 2*r)"],
    // Gauss's theorem and Kummer's.
    ["b, c", "1, a", "1", "gamma(a)*gamma(a - b - c)/(gamma(a - b)*gamma(a - c))"],
    ["a, b", "1, 1 + a - b", "-1", "gamma(1 + a - b)*gamma(1 + a/2)/(gamma(1 + a)*gamma(1 + a/2 - b))"],
    // Gauss's second theorem, Bailey's and Dixon's.
    ["a, b", "1, (a + b + 1)/2", "1/2", "sqrt(pi)*gamma((a + b + 1)/2)/(gamma((a + 1)/2)*gamma((b + 1)/2))"],
    ["b, 1 - b", "1, a", "1/2", "gamma(a/2)*gamma((a + 1)/2)/(gamma((a + b)/2)*gamma((a - b + 1)/2))"],
    [
        "a, b, c",
        "1, 1 + a - b, 1 + a - c",
        "1",
        "gamma(1 + a/2)*gamma(1 + a/2 - b - c)*gamma(1 + a - b)*gamma(1 + a - c)\
         /(gamma(1 + a)*gamma(1 + a - b - c)*gamma(1 + a/2 - b)*gamma(1 + a/2 - c))",
    ],
];

/// The sum of `Π (upper)ₖ/Π (lower)ₖ·(scale·root^degree)ᵏ` from 0 on.
pub(super) struct Entry {
    pub(super) upper: Vec<Formula>,
    pub(super) lower: Vec<Formula>,
    pub(super) scale: Formula,
    pub(super) degree: i64,
    pub(super) value: Formula,
    /// How many of the free parameters it has.
    pub(super) free: usize,
}

pub(super) fn entries() -> impl Iterator<Item = Entry> {
    // The names must differ from all of a user's.
    let read = |text: &str| {
        let renamed = ["a", "b", "c", "r"].into_iter().zip(FREE.into_iter().chain([Entry::ROOT]));
        renamed.fold(text.parse::<Formula>().expect("the table is well formed"), |own, (old, new)| {
            own.substitute(old, &Formula::symbol(new))
        })
    };
    TABLE.iter().map(move |[upper, lower, argument, value]| {
        let [upper, lower] = [upper, lower].map(|list| list.split_terminator(',').map(read).collect());
        let ([scale, power], value) = (read(argument).split_constant(Entry::ROOT), read(value));
        let degree = if power.is_one() { 0 } else { power.base_and_exponent().1.to_integer().unwrap_or_default() };
        Entry { upper, lower, scale, degree, free: FREE.iter().filter(|name| value.contains(name)).count(), value }
    })
}

impl Entry {
    pub(super) const ROOT: &str = "_r";

    /// The upper and the lower parameters for these values of the free ones.
    pub(super) fn parameters<K: Scalars>(&self, k: &Tower<K>, values: &[Element<K>]) -> [Vec<Element<K>>; 2] {
        let of_term = |term: &Formula| {
            let (number, name) = term.split_number();
            let value = FREE.iter().zip(values).find(|(own, _)| name.contains(own)).map(|(_, value)| value);
            k.mul(&k.embed_rational(&number), value.unwrap_or(&k.one()))
        };
        let of = |linear: &Formula| linear.terms().iter().fold(k.zero(), |sum, term| k.add(&sum, &of_term(term)));
        [&self.upper, &self.lower].map(|list| list.iter().map(of).collect())
    }
}
