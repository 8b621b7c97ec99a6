//! Truncated formal solutions, substituted into their equations by the definitions of the operators.

use indicial::asymptotics::FormalSolution;
use indicial::prelude::*;

use crate::common::*;

type Numbers = Extension<Rationals>;
type Cut = Polynomial<Numbers>;

const PRECISION: usize = 44;
const INFINITY: End = End::Descending;
const ZERO: End = End::Ascending;

/// `h·t^power·u^start·Σ logs[j](u)·ℓ^j/j!` to `PRECISION` powers of u, on which the operators act by their definitions.
#[derive(Clone)]
struct Germ<'a> {
    solution: &'a FormalSolution<Rationals>,
    power: Polynomial<Rationals>,
    start: i64,
    logs: Vec<Cut>,
}

fn cut(p: Cut) -> Cut {
    p.truncated(PRECISION)
}

fn fraction(k: &Numbers, above: i64, below: usize) -> Polynomial<Rationals> {
    k.div(&k.integer(above), &k.integer(below as i64)).unwrap()
}

fn signed_power(k: &Numbers, a: &Polynomial<Rationals>, exponent: i64) -> Polynomial<Rationals> {
    let power = k.pow(a, exponent.unsigned_abs());
    if exponent < 0 { k.inverse(&power).unwrap() } else { power }
}

/// `Σ weight(l)·small^l`.
fn power_series(small: &Cut, mut weight: impl FnMut(usize) -> Polynomial<Rationals>) -> Cut {
    let (mut sum, mut power) = (Cut::zero(small.field()), Cut::one(small.field()));
    for l in 0.. {
        if power.is_zero() {
            break;
        }
        sum += power.scale(&weight(l));
        power = cut(power * small);
    }
    sum
}

impl Germ<'_> {
    fn field(&self) -> &Numbers {
        &self.solution.exponent.field
    }

    fn r(&self) -> usize {
        self.solution.exponent.part.ramification
    }

    fn t(&self) -> Cut {
        Cut::monomial(self.field(), self.field().inverse(&self.solution.exponent.part.scale).unwrap(), self.r())
    }

    fn exponent(&self, m: usize) -> Polynomial<Rationals> {
        &self.power + fraction(self.field(), self.start + m as i64, self.r())
    }

    /// Times `t^count`.
    fn times_t(&self, count: i64) -> Self {
        let factor = signed_power(self.field(), &self.solution.exponent.part.scale, -count);
        let logs = self.logs.iter().map(|f| f.scale(&factor)).collect();
        Self { start: self.start + count * self.r() as i64, logs, ..self.clone() }
    }

    fn derivative(&self, end: End) -> Self {
        let (k, polar) = (self.field(), &self.solution.exponent.part.polar);
        let pole = polar.degree().unwrap_or(0);
        let theta = |(j, f): (usize, &Cut)| {
            let own = Cut::new(k, f.iter().enumerate().map(|(m, c)| k.mul(c, &self.exponent(m))).collect());
            let regular = own + self.logs.get(j + 1).cloned().unwrap_or_else(|| Cut::zero(k));
            cut(regular.times_x_power(pole) + f * polar.reversed(pole + 1)).scale(&k.integer(end.direction()))
        };
        let logs = self.logs.iter().enumerate().map(theta).collect();
        Self { start: self.start - pole as i64, logs, ..self.clone() }.times_t(-end.direction())
    }

    /// With `change` added to the logarithm, and then times `factor·ratio·u^(-slope)`.
    fn moved(&self, logs: &[Cut], change: &Cut, factor: &Cut) -> Self {
        let (k, part) = (self.field(), &self.solution.exponent.part);
        let row = |j: usize| {
            let horner = |sum: Cut, (i, f): (usize, &Cut)| cut(sum * change).scale(&fraction(k, 1, i + 1)) + f;
            cut(logs[j..].iter().enumerate().rev().fold(Cut::zero(k), horner) * factor).scale(&part.ratio)
        };
        Self { start: self.start - part.slope, logs: (0..logs.len()).map(row).collect(), ..self.clone() }
    }

    fn q_shifted(&self, q: &BigRational, end: End) -> Self {
        let (k, step) = (self.field(), self.solution.exponent.part.multiplier.as_ref().unwrap());
        let of_t = signed_power(k, &k.embed(q.clone()), end.direction());
        assert_eq!(k.pow(step, self.r() as u64), of_t);
        let power = k.as_integer(&self.power).unwrap().try_into().unwrap();
        let factor = k.mul(&signed_power(k, step, self.start), &signed_power(k, &of_t, power));
        let logs: Vec<_> = self.logs.iter().map(|f| f.dilate(step)).collect();
        self.moved(&logs, &Cut::one(k), &Cut::constant(k, factor))
    }

    fn shifted(&self) -> Self {
        let (k, part, t, r) = (self.field(), &self.solution.exponent.part, self.t(), self.r());
        let binomial = |exponent: Polynomial<Rationals>| {
            let mut c = k.one();
            power_series(&t, |l| {
                let next = k.mul(&k.mul(&c, &(&exponent - k.integer(l as i64))), &fraction(k, 1, l + 1));
                std::mem::replace(&mut c, next)
            })
        };
        let sign = |l: usize| 1 - 2 * (l as i64 % 2);
        let log = power_series(&t, |l| if l == 0 { k.zero() } else { fraction(k, -sign(l), l) });
        let log_over_t = power_series(&t, |l| fraction(k, sign(l), l + 1));
        let mut exponent = cut(log_over_t * (&t + 1) - 1).scale(&fraction(k, part.slope, r));
        for (j, e) in part.polar.terms() {
            let change = (binomial(fraction(k, j as i64, r)) - 1).over_x_power(j);
            exponent += change.scale(&k.mul(e, &fraction(k, -(r as i64), j)));
        }
        let mut factorial = k.one();
        let quotient = power_series(&exponent, |l| {
            factorial = k.mul(&factorial, &fraction(k, 1, l.max(1)));
            factorial.clone()
        });
        let term = |(m, c): (usize, &_)| binomial(-self.exponent(m)).scale(c).times_x_power(m);
        let logs: Vec<_> = self.logs.iter().map(|f| cut(Cut::sum(k, f.terms().map(term)))).collect();
        self.moved(&logs, &-log, &quotient)
    }

    /// The exponent of u in the first term of `L(self) - right`, and the one below which that is reliable.
    fn residual<A: OreAlgebra<Field = Rationals>>(
        &self,
        equation: &Equation<A>,
        end: End,
        with_right: bool,
    ) -> [i64; 2] {
        let (k, algebra) = (self.field(), equation.operator().algebra());
        let (mut parts, mut image) = (Vec::new(), self.clone());
        let mut add = |germ: &Self, p: &Polynomial<Rationals>| {
            parts.extend(p.terms().map(|(i, c)| {
                (
                    germ.times_t(end.direction() * i as i64).logs,
                    germ.start + end.direction() * (i * germ.r()) as i64,
                    k.embed(c.clone()),
                )
            }));
        };
        if with_right {
            let power: i64 = k.as_integer(&self.power).unwrap().try_into().unwrap();
            add(&Self { start: -power, logs: vec![Cut::one(k)], ..self.clone() }, &-equation.right());
        }
        for coefficient in equation.operator().numerators() {
            add(&image, coefficient);
            image = match algebra.symbol() {
                "D" => image.derivative(end),
                "S" => image.shifted(),
                _ => image.q_shifted(&algebra.sigma(&Polynomial::x(&Rationals)).coefficient(1), end),
            };
        }
        let lowest = parts.iter().map(|(_, start, _)| *start).min().unwrap();
        let at_logarithm = |j: usize| {
            let aligned = parts
                .iter()
                .filter_map(|(logs, start, c)| Some(logs.get(j)?.scale(c).times_x_power((start - lowest) as usize)));
            Cut::sum(k, aligned).valuation()
        };
        let reliable = PRECISION - self.r();
        let first = (0..self.logs.len().max(1)).filter_map(at_logarithm).min().map_or(reliable, |v| v.min(reliable));
        [lowest + first as i64, lowest + reliable as i64]
    }
}

/// Each truncation leaves a residual of just the order of the first term that it lacks. Gives the ramifications.
fn check_residuals<A: OreAlgebra<Field = Rationals>>(equation: &Equation<A>, end: End) -> Vec<usize> {
    const ROWS: usize = 9;
    let solutions = asymptotics::solutions(equation, end, &limits()).unwrap();
    let coefficients = equation.operator().numerators();
    let unused = coefficients.iter().take_while(|c| c.is_zero() && equation.operator().algebra().symbol() != "D");
    let count: usize = solutions.basis.iter().map(|solution| solution.exponent.conjugates).sum();
    assert_eq!(count, coefficients.len() - 1 - unused.count(), "{equation}");
    let forced = solutions.particular.found().map(|solution| (solution, true));
    for (solution, with_right) in solutions.basis.iter().map(|solution| (solution, false)).chain(forced) {
        let (k, rows) = (&solution.exponent.field, solution.rows(ROWS).unwrap());
        let germ = Germ { solution, power: solution.exponent.power.clone(), start: 0, logs: Vec::new() };
        // Far from every root of the indicial polynomial, a monomial shows by how much the operator raises exponents.
        let [floor, _] = Germ { start: 101, logs: vec![Cut::one(k)], ..germ.clone() }.residual(equation, end, false);
        for count in [1, 5] {
            let of_logarithm = |j: usize| {
                Cut::new(k, rows[..count].iter().map(|row| row.get(j).cloned().unwrap_or(k.zero())).collect())
            };
            let logs = (0..rows.iter().map(Vec::len).max().unwrap()).map(of_logarithm).collect();
            let [order, reliable] = Germ { logs, ..germ.clone() }.residual(equation, end, with_right);
            match (count..ROWS).find(|m| !rows[*m].is_empty()) {
                Some(next) => assert_eq!(order, reliable.min(floor - 101 + next as i64), "{equation} at {end:?}"),
                None => assert!(order >= reliable.min(floor - 101 + ROWS as i64), "{equation} at {end:?}"),
            }
            assert!(floor - 101 + (count as i64) < reliable, "{equation} needs more precision");
            assert!(!solution.ends_within(count).unwrap() || order == reliable, "{equation} does not end");
        }
    }
    solutions.basis.iter().map(|solution| solution.exponent.part.ramification).collect()
}

/// Sparse coefficients give fractional slopes, and a repeated factor gives repeated roots, logarithms and late steps.
fn random_equation<A: OreAlgebra<Field = Rationals>>(algebra: &A, dice: &mut Dice) -> Equation<A> {
    let mut sparse = |order: usize| {
        let mut monomial = || format!("({})*x^{}", dice.pick(&[-2, -1, 0, 1, 1, 3]), dice.between(0, 2));
        let terms: Vec<_> =
            (0..=order).map(|i| format!("({} + {})*{}^{i}", monomial(), monomial(), algebra.symbol())).collect();
        op(algebra, &terms.join(" + "))
    };
    let (whole, factor, lower, small) = (sparse(3), sparse(1), sparse(2), sparse(0));
    let operator = dice.pick(&[whole, &factor * &factor + small, &factor * &factor, lower * factor]);
    let right: RationalFunction<_> = dice.pick(&["0", "0", "1", "x^2 - 3", "1/(x^2 + x)"]).parse().unwrap();
    if operator.is_zero() { random_equation(algebra, dice) } else { Equation::new(&operator, &right) }
}

fn check_random<A: OreAlgebra<Field = Rationals>>(algebra: &A, ends: &[End], count: u64) {
    let mut ramifications = Vec::new();
    for seed in seeds(count) {
        let equation = random_equation(algebra, &mut Dice::new(seed));
        ramifications.extend(ends.iter().flat_map(|end| check_residuals(&equation, *end)));
    }
    assert!(ramifications.contains(&1) && ramifications.contains(&2));
}

#[test]
fn differential_residuals_have_the_exact_order() {
    check_random(&D, &[ZERO, INFINITY], 60);
    // The root i is double, and the ramification shows only after it.
    assert_eq!(check_residuals(&eq(&D, "x*(D^2 + 1)^2 - 3"), INFINITY), [2]);
    assert_eq!(check_residuals(&eq(&D, "(D^2 - 2*x)^2 - D"), INFINITY), [4]);
    assert_eq!(check_residuals(&eq(&D, "(x*D)^3*(x*D - 2)^2 + x"), ZERO), [1; 5]);
}

#[test]
fn recurrence_residuals_have_the_exact_order() {
    check_random(&S, &[INFINITY], 16);
    assert_eq!(check_residuals(&eq(&S, "x*(S - 2)^3 - 5"), INFINITY), [3]);
    assert_eq!(check_residuals(&eq(&S, "(S^2 - 3*x)^2 - x*S"), INFINITY), [4]);
    assert_eq!(check_residuals(&eq(&S, "(x*(S - 1))^3 + 1/x"), INFINITY), [1; 3]);
}

#[test]
fn q_difference_residuals_have_the_exact_order() {
    ["2", "4", "-8", "1/3"].into_iter().for_each(|q| check_random(&q_numeric(q), &[ZERO, INFINITY], 20));
    assert_eq!(check_residuals(&eq(&q_numeric("3"), "(Q - 1)^2*(Q - 9) + x"), ZERO), [1; 3]);
    assert_eq!(check_residuals(&eq(&q_numeric("3"), "(Q^2 - 2*x)^2"), ZERO).len(), 2);
}
