//! Products of Γ functions, written with as few and as plain factors as can be found.

use num_traits::{One, Signed};

use super::{Constant, Formula, Function, Node, shortest};

/// Arguments that lie further apart are not joined.
const MOST_STEPS: i64 = 40;

/// `rest` times powers of Γ functions.
#[derive(Clone)]
struct Product {
    rest: Formula,
    gammas: Vec<(Formula, i64)>,
}

fn steps(from: &Formula, to: &Formula) -> Option<i64> {
    (to - from).expand().to_integer().filter(|steps| steps.abs() <= MOST_STEPS)
}

fn is_rational(formula: &Formula) -> bool {
    !formula.any(&|part| match part.node() {
        Node::Power(_, exponent) => exponent.to_integer().is_none(),
        node => matches!(node, Node::Call(..) | Node::Bound(..)),
    })
}

/// The number of factors with symbols, counted with their multiplicities.
fn degree(product: &Formula) -> u64 {
    let moving = product.factors().iter().filter(|factor| factor.to_number().is_none());
    moving.map(|factor| factor.base_and_exponent().1.to_integer().map_or(1, i64::unsigned_abs)).sum()
}

impl Product {
    fn of(formula: &Formula) -> Self {
        let (mut product, mut finite) = (Self { rest: 1.into(), gammas: Vec::new() }, Vec::new());
        for factor in formula.factors() {
            let (base, exponent) = factor.base_and_exponent();
            match (base.node(), exponent.to_integer()) {
                (Node::Call(Function::Gamma, z), Some(count)) => product.multiply(&z[0], count),
                (Node::Call(Function::Factorial, z), Some(count)) => product.multiply(&(&z[0] + 1), count),
                (Node::Call(Function::Rising | Function::Binomial, _), Some(count)) => finite.push((base, count)),
                _ => product.rest = product.rest * factor,
            }
        }
        finite.iter().for_each(|(call, count)| product.continue_with(call, *count));
        product
    }

    /// Multiplies by `Γ(z)` to a power. A number is moved to between 0 and 1, and any other argument to one that is there.
    fn multiply(&mut self, z: &Formula, count: i64) {
        let z = z.expand();
        let lowest = z.to_number().map(|number| Formula::from(number - number.ceil()) + 1);
        let known =
            self.gammas.iter().map(|(own, _)| own).chain(&lowest).find_map(|own| Some((own.clone(), steps(own, &z)?)));
        let (base, distance) = known.unwrap_or((z, 0));
        let between = Formula::product((distance.min(0)..distance.max(0)).map(|i| &base + i));
        self.rest = &self.rest * between.pow(count * distance.signum());
        match self.gammas.iter_mut().find(|(own, _)| *own == base) {
            Some((_, own)) => *own += count,
            None if base.is_one() || base == Formula::ratio(1, 2) => {
                self.rest = &self.rest * Formula::gamma(base).pow(count)
            }
            None => self.gammas.push((base, count)),
        }
        self.gammas.retain(|(_, count)| *count != 0);
    }

    /// Multiplies by a Pochhammer symbol or a binomial, as Γ functions if one of them cancels.
    fn continue_with(&mut self, call: &Formula, count: i64) {
        let (a, length) = (call.operands()[0], call.operands()[1]);
        let is_binomial = call.argument_of(&[Function::Binomial]).is_some();
        let first = if is_binomial { -a } else { a.clone() };
        let sign = Formula::from(-1).pow(length * count);
        let cancels = |z: &Formula, count: i64| {
            self.gammas.iter().any(|(own, other)| other.signum() != count.signum() && steps(own, z).is_some())
        };
        // The symbol is Γ(first + length)/Γ(first), and also ±Γ(1 - first)/Γ(1 - first - length).
        let (direct, mirrored) = ([&first + length, first.clone()], [-&first + 1, -&first + 1 - length]);
        let meets = |[above, below]: &[Formula; 2]| cancels(above, count) || cancels(below, -count);
        // At a whole start, a quotient of two poles could take the place of a value.
        let is_generic = !a.has_integer_coefficients() || a.symbols().iter().any(|name| !length.contains(name));
        let is_direct = meets(&direct);
        if !is_generic || (!is_direct && !meets(&mirrored)) {
            self.rest = &self.rest * call.pow(count);
            return;
        }
        let [above, below] = if is_direct { direct } else { mirrored };
        self.multiply(&above, count);
        self.multiply(&below, -count);
        if is_binomial {
            self.multiply(&(length + 1), -count);
        }
        if is_direct == is_binomial {
            self.rest = &self.rest * sign;
        }
    }

    /// The product with one pair of functions joined by the formula of reflection or of duplication.
    fn with_pair_joined(&self) -> Option<Self> {
        let pairs = self.gammas.iter().flat_map(|a| self.gammas.iter().map(move |b| (a, b)));
        pairs.filter(|((_, a), (_, b))| a.signum() == b.signum()).find_map(|((z, count), (w, _))| {
            let (mut joined, sign, pi) = (self.clone(), count.signum(), Formula::from(Constant::Pi));
            let half = z + Formula::ratio(1, 2);
            if z.to_number().is_some_and(|z| z.is_positive() && *z < One::one()) && (z + w).is_one() {
                joined.multiply(w, -sign);
                joined.rest = joined.rest * (&pi / Function::Sin.of([&pi * z])).pow(sign);
            } else if z.to_number().is_none() && steps(&half, w).is_some() {
                joined.multiply(&half, -sign);
                joined.multiply(&(z * 2), sign);
                joined.rest = joined.rest * (Formula::from(2).pow(-z * 2 + 1) * pi.sqrt()).pow(sign);
            } else {
                return None;
            }
            joined.multiply(z, -sign);
            Some(joined)
        })
    }

    /// Moves each argument while that takes factors out of the rest.
    fn absorbing(mut self) -> Self {
        let (plain, others): (Vec<_>, Vec<_>) = self.rest.factors().iter().cloned().partition(is_rational);
        let plain = Formula::product(plain);
        self.rest = plain.as_fraction().unwrap_or(plain) * Formula::product(others);
        for (z, count) in self.gammas.iter_mut().filter(|(z, _)| z.to_number().is_none()) {
            for (step, offset) in [(1, 0), (-1, -1)] {
                while let rest = &self.rest * (&*z + offset).pow(-step * *count)
                    && degree(&rest) < degree(&self.rest)
                {
                    (self.rest, *z) = (rest, &*z + step);
                }
            }
        }
        self
    }

    /// With a factorial for `Γ(a + 1)` if no argument has a fraction, and a binomial for three that make one.
    fn written(&self) -> [Formula; 2] {
        let is_whole = self.gammas.iter().all(|(z, _)| z.has_integer_coefficients());
        let call = |z: &Formula| match is_whole && z.terms()[0].to_integer() > Some(0) {
            true => Function::Factorial.of([z - 1]),
            false => Formula::gamma(z),
        };
        let plain = Formula::product(self.gammas.iter().map(|(z, count)| call(z).pow(*count))) * &self.rest;
        let [above, below] = [1, -1].map(|sign| self.gammas.iter().filter(move |(_, count)| count.signum() == sign));
        let lows = below.flat_map(|(z, count)| vec![z; count.unsigned_abs() as usize]).collect::<Vec<_>>();
        let binomial = match (&above.collect::<Vec<_>>()[..], &lows[..]) {
            ([(top, 1)], [a, b]) if is_whole && (*a + *b - top).is_one() => {
                Function::Binomial.of([top - 1, shortest([*a - 1, *b - 1])]) * &self.rest
            }
            _ => plain.clone(),
        };
        [binomial, plain]
    }
}

impl Formula {
    /// An equal formula in whose terms the Γ functions are joined with each other, with the Pochhammer symbols that
    /// continue them and with the factors that move them, as far as that is shorter.
    pub(crate) fn with_gammas_joined(&self) -> Self {
        let joined = |term: &Self| {
            let stages = std::iter::successors(Some(Product::of(term)), Product::with_pair_joined);
            let forms = stages.flat_map(|product| product.absorbing().written()).filter(|form| !form.is_undefined());
            shortest([term.clone()].into_iter().chain(forms))
        };
        let has_gamma =
            |term: &Self| term.any(&|part| part.argument_of(&[Function::Gamma, Function::Factorial]).is_some());
        Self::sum(self.terms().iter().map(|term| if has_gamma(term) { joined(term) } else { term.clone() }))
    }
}
