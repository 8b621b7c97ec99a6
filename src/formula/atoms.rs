//! Exact simplification: a formula as a rational function of its atoms, reduced by the relations among them.
//!
//! Powers of one base are powers of one atom, and waves at multiples of one angle are polynomials in two. Whatever else
//! is no sum or product is an atom of its own. So what reduces to 0 is 0, but a relation that is not listed is not seen.

use std::collections::BTreeMap;

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Binder, Constant, Evaluator, Formula, Function, Node, fresh_name, shortest};
use crate::control::{Limit, Limits};
use crate::field::{Field, generic};
use crate::poly::IntegerRoots;
use crate::rationals::CompactRationals;
use crate::tower::{Tower, TowerElement};

/// A higher multiple of an exponent or an angle is an atom of its own.
const LARGEST_MULTIPLE: i64 = 60;
/// Integers under a root or a logarithm are split into the primes up to this one.
const LARGEST_PRIME: u32 = 100;
/// The gcds of a larger formula could take long.
const MOST_ATOMS: usize = 40;
const LONGEST: usize = 4_000;
/// A sum with a root of higher degree stays in a denominator, since its inverse is large.
const LARGEST_INVERTED: usize = 3;
/// So does one of more bits, since each root that leaves it multiplies its size.
const LONGEST_INVERTED: u64 = 400;

type Flat = Tower<CompactRationals>;

/// What multiples are taken of: the exponents of a base, or angles, with the part of them that is no number.
type Family = (Option<Formula>, Formula);

#[derive(Default)]
struct Atoms {
    /// The greatest common divisor of the multiples in each family.
    steps: BTreeMap<Family, BigRational>,
    /// Each name and its meaning.
    names: Vec<(String, Formula)>,
    /// Names, each with a polynomial in it and in earlier ones that vanishes.
    relations: Vec<(String, Formula)>,
    symbols: Vec<String>,
}

/// A formula as powers of the small primes in its content, and a rest.
fn prime_powers(base: &Formula) -> Vec<(Formula, i64)> {
    let Some(number) = base.to_number().filter(|number| number.is_positive()) else {
        let (expanded, plain) = (base.expand(), base.expand().without_content());
        let content = if plain == expanded { Vec::new() } else { prime_powers(&(expanded / &plain)) };
        return content.into_iter().chain([(plain, 1)]).collect();
    };
    let mut powers = Vec::new();
    for (mut rest, sign) in [(number.numer().clone(), 1), (number.denom().clone(), -1)] {
        for prime in 2..=LARGEST_PRIME {
            while rest.is_multiple_of(&prime.into()) {
                rest /= prime;
                powers.push((i64::from(prime).into(), sign));
            }
        }
        powers.extend((!rest.is_one()).then(|| (rest.into(), sign)));
    }
    powers
}

/// The families of a power or a wave, each with the multiple that it takes.
fn multiples(formula: &Formula) -> Option<Vec<(Family, BigRational)>> {
    let terms = |base: Option<&Formula>, sum: &Formula| -> Vec<_> {
        sum.expand().terms().iter().map(Formula::split_number).map(|(n, unit)| ((base.cloned(), unit), n)).collect()
    };
    if let Some(angle) = formula.argument_of(&[Function::Cos, Function::Sin]) {
        return Some(terms(None, angle));
    }
    let (base, exponent) = formula.base_and_exponent();
    let is_plain = exponent.to_integer().is_some() && !base.is(Constant::E);
    (!is_plain)
        .then(|| prime_powers(&base).iter().flat_map(|(p, count)| terms(Some(p), &(&exponent * *count))).collect())
}

impl Atoms {
    fn measure(&mut self, formula: &Formula) {
        match multiples(formula) {
            Some(multiples) => multiples.into_iter().for_each(|(family, multiple)| self.note(family, &multiple)),
            None if is_arithmetic(formula) => formula.operands().into_iter().for_each(|part| self.measure(part)),
            None => {}
        }
    }

    fn note(&mut self, family: Family, multiple: &BigRational) {
        let radicand = radicand(&family).cloned();
        let first = if radicand.is_some() { BigRational::one() } else { multiple.abs() };
        let step = self.steps.entry(family).or_insert(first);
        *step = BigRational::new(step.numer().gcd(multiple.numer()), step.denom().lcm(multiple.denom()));
        radicand.inspect(|radicand| self.measure(radicand));
    }

    fn atom(&mut self, meaning: &Formula, relation: Option<&dyn Fn(&Formula) -> Formula>) -> Formula {
        if let Some((name, _)) = self.names.iter().find(|(_, own)| own == meaning) {
            return Formula::symbol(name);
        }
        let name = fresh_name(&["atom"], &|name| self.symbols.iter().any(|own| own == name));
        let atom = Formula::symbol(&name);
        self.relations.extend(relation.map(|relation| (name.clone(), relation(&atom))));
        self.symbols.push(name.clone());
        self.names.push((name, meaning.clone()));
        atom
    }

    /// The step of a family, and how many of them a multiple is.
    fn count(&self, family: &Family, multiple: &BigRational) -> (Formula, i64) {
        let steps = self.steps.get(family).map(|step| (step, Formula::from(multiple / step).to_integer()));
        match steps {
            Some((step, Some(count))) if count.abs() <= LARGEST_MULTIPLE => (&family.1 * step.clone(), count),
            _ => (&family.1 * multiple.clone(), 1),
        }
    }

    fn power(&mut self, base: &Formula, family: &Family, multiple: &BigRational) -> Formula {
        let (step, count) = self.count(family, multiple);
        let is_root = |step: &&BigRational| radicand(family).is_some() && step.numer().is_one();
        let degree = step.to_number().filter(is_root).and_then(|step| step.denom().to_i64());
        let atom = match degree {
            Some(1) => self.lifted(base),
            Some(degree @ ..=LARGEST_MULTIPLE) => {
                let radicand = self.lifted(base);
                self.atom(&base.principal_power(&step), Some(&|root| root.pow(degree) - &radicand))
            }
            _ => self.atom(&base.principal_power(&step), None),
        };
        atom.pow(count)
    }

    /// The cosine and the sine.
    fn waves(&mut self, family: &Family, multiple: &BigRational) -> [Formula; 2] {
        let (step, count) = self.count(family, multiple);
        let [cosine, sine] = step.waves();
        let of_step = if [&cosine, &sine]
            .iter()
            .zip([Function::Cos, Function::Sin])
            .all(|(wave, f)| wave.argument_of(&[f]).is_some())
        {
            let cosine = self.atom(&cosine, None);
            let sine = self.atom(&sine, Some(&|sine| sine.pow(2) + cosine.pow(2) - 1));
            [cosine, sine]
        } else {
            [cosine, sine].map(|value| self.radical(&value))
        };
        let [cosine, sine] =
            generic::power([1.into(), 0.into()], &of_step, count.unsigned_abs(), Formula::complex_product);
        [cosine, sine * count.signum()]
    }

    /// The value of a wave at a special angle.
    fn radical(&mut self, value: &Formula) -> Formula {
        let (number, root) = value.split_number();
        match root.node() {
            Node::Power(radicand, _) => self.atom(&root, Some(&|root| root.pow(2) - radicand)) * number,
            _ if root.is_one() => value.clone(),
            _ => self.atom(&root, None) * number,
        }
    }

    fn lifted(&mut self, formula: &Formula) -> Formula {
        match (formula.node(), multiples(formula)) {
            (Node::Call(function, _), Some(angles)) => {
                let add = |sum, (family, n): &(Family, _)| Formula::complex_product(&sum, &self.waves(family, n));
                let [cosine, sine] = angles.iter().fold([1.into(), 0.into()], add);
                if *function == Function::Cos { cosine } else { sine }
            }
            (_, Some(powers)) => Formula::product(
                powers.iter().filter_map(|(family, multiple)| Some(self.power(family.0.as_ref()?, family, multiple))),
            ),
            (Node::Number(_) | Node::Symbol(_), _) => formula.clone(),
            _ if is_arithmetic(formula) => formula.map(&mut |operand| self.lifted(operand)),
            (Node::Constant(Constant::I), _) => self.atom(formula, Some(&|i| i.pow(2) + 1)),
            (Node::Bound(Binder::Root(_), name, polynomial), _) => {
                self.atom(formula, Some(&|root| polynomial[0].substitute(name, root)))
            }
            (Node::Call(Function::Gamma, z), _)
                if z[0].to_number().is_some_and(|z| {
                    z.floor().abs() <= BigRational::from_integer(LARGEST_MULTIPLE.into()) && !z.floor().is_zero()
                }) =>
            {
                let step = if z[0].has_minus_sign() {
                    Formula::gamma(&z[0] + 1) / &z[0]
                } else {
                    Formula::gamma(&z[0] - 1) * (&z[0] - 1)
                };
                self.lifted(&step)
            }
            _ if let Some(sum) = formula.in_logarithms_of_primes() => self.lifted(&sum),
            _ => self.atom(formula, None),
        }
    }

    /// The value in the field of the symbols and atoms, without a low root in its denominator.
    fn reduced(formula: &Formula) -> Option<(Self, Flat, TowerElement<CompactRationals>)> {
        let formula =
            Some(formula).filter(|formula| formula.length() <= LONGEST)?.rewritten(&Formula::in_plainer_functions);
        let mut atoms = Self { symbols: formula.symbols(), ..Self::default() };
        atoms.measure(&formula);
        let lifted = atoms.lifted(&formula);
        if atoms.symbols.len() > MOST_ATOMS || formula.is_undefined() {
            return None;
        }
        let k = atoms.symbols.iter().fold(Tower::new(CompactRationals), |k, name| k.with_symbol(name));
        let evaluator = Evaluator::new(&k, &Limits::default().with(Limit::Bits, 1 << 20));
        let mut value = evaluator.value(&lifted).ok()?;
        for (name, relation) in atoms.relations.iter().rev() {
            let [modulus, _] = k.parameter_fraction(&evaluator.value(relation).ok()?, name)?;
            let [above, below] = k.parameter_fraction(&value, name)?.map(|part| part.remainder(&modulus));
            let atom = evaluator.value(&Formula::symbol(name)).ok()?;
            let is_small = modulus.deg() <= LARGEST_INVERTED && below.size() <= LONGEST_INVERTED;
            value = match is_small || below.terms().count() == 1 {
                true => (above * below.inverse_modulo(&modulus)?).remainder(&modulus).evaluate(&atom),
                false => k.div(&above.evaluate(&atom), &below.evaluate(&atom))?,
            };
        }
        Some((atoms, k, value))
    }

    fn restored(&self, formula: &Formula) -> Formula {
        match formula.node() {
            Node::Symbol(name) if let Some((_, meaning)) = self.names.iter().find(|(own, _)| own == name) => {
                meaning.clone()
            }
            Node::Power(base, count) if let Some(exponent) = self.restored(base).logarithm() => {
                (exponent * count).exp()
            }
            _ => formula.map(&mut |operand| self.restored(operand)),
        }
    }
}

fn is_arithmetic(formula: &Formula) -> bool {
    matches!(formula.node(), Node::Sum(_) | Node::Product(_) | Node::Power(..))
}

/// The base, if the family is that of its roots.
fn radicand((base, unit): &Family) -> Option<&Formula> {
    base.as_ref().filter(|base| unit.is_one() && !base.is(Constant::E))
}

impl Formula {
    /// The logarithm of a number that has small factors, by theirs.
    pub(crate) fn in_logarithms_of_primes(&self) -> Option<Self> {
        let number = self
            .argument_of(&[Function::Log])
            .filter(|argument| argument.to_number().is_some_and(Signed::is_positive))?;
        let sum = Self::sum(prime_powers(number).into_iter().map(|(p, count)| Self::log(p) * count));
        (sum != *self).then_some(sum)
    }

    /// The formula as one fraction in lowest terms, with no square root or sine in a short denominator. `None` if it is
    /// too large, or divides by zero.
    pub(crate) fn as_fraction(&self) -> Option<Self> {
        let (atoms, k, value) = Atoms::reduced(self)?;
        Some(atoms.restored(&Self::factored_element(&k, &value)))
    }

    /// An equal formula that is no longer. It is 0 if that follows from the arithmetic of fractions, powers and roots,
    /// and from the addition theorems.
    ///
    /// # Example: prove two identities
    ///
    /// ```
    /// use indicial::formula::Formula;
    ///
    /// let double_angle: Formula = "sin(2*x) - 2*tan(x)/(1 + tan(x)^2)".parse()?;
    /// assert!(double_angle.simplified().is_zero());
    /// let slope = "log(x + sqrt(x^2 + 1))".parse::<Formula>()?.derivative("x")?;
    /// assert_eq!(slope.simplified().to_string(), "1/sqrt(x^2 + 1)");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    #[must_use]
    pub fn simplified(&self) -> Self {
        if self.operands().iter().all(|operand| operand.operands().is_empty()) {
            return self.clone();
        }
        let Some((atoms, k, value)) = Atoms::reduced(self) else { return self.clone() };
        if k.is_zero(&value) {
            return 0.into();
        }
        let [factored, expanded] =
            [Self::factored_element, Self::element].map(|write| atoms.restored(&write(&k, &value)));
        shortest([self.clone(), factored, expanded])
    }
}
