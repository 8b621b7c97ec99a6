//! The solutions of a model as formulas, with their Wronskian.

use super::gauge::Gauge;
use super::gauss::permutations;
use super::model::{Base, Model};
use super::places::Difference;
use crate::calculus::{Element, Exponential, Fraction, Scope, root_of};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::field::Field;
use crate::formula::{Constant, Formula, Function, Node, shortest};
use crate::ode::complement::slope;
use crate::ode::space::{Block, Space};

/// A longer polynomial is left as a hypergeometric series.
const LONGEST_POLYNOMIAL: i64 = 30;

/// A hyperexponential factor, and a function.
type Member<K> = (Exponential<K>, Formula);

/// Two solutions of the normal form.
pub(super) struct Pair<K: Field> {
    members: [Member<K>; 2],
    /// The Wronskian over the product of the two factors.
    wronskian: Formula,
    /// Where it degenerates. It has no basis.
    notes: Space,
}

fn is_pole_of_gamma(a: &Formula) -> bool {
    a.to_integer().is_some_and(|a| a <= 0)
}

/// `pFq`, without equal parameters above and below, and as a polynomial if it is a short one.
pub(in crate::ode) fn hyper(upper: &[Formula], lower: &[Formula], z: &Formula) -> Formula {
    let (mut upper, mut lower) = (upper.to_vec(), lower.to_vec());
    upper.retain(|a| lower.iter().position(|b| b == a).map(|position| lower.remove(position)).is_none());
    let degree = upper.iter().filter_map(Formula::to_integer).filter(|a| (-LONGEST_POLYNOMIAL..=0).contains(a)).max();
    if let Some(degree) = degree {
        let rising = |parameters: &[Formula], n: i64| Formula::product(parameters.iter().map(|a| a + n));
        let next =
            |(n, term): &(i64, Formula)| Some((n + 1, term * rising(&upper, *n) / rising(&lower, *n) * z / (n + 1)));
        let terms = std::iter::successors(Some((0, 1.into())), next).take((1 - degree) as usize);
        return Formula::sum(terms.map(|(_, term)| term));
    }
    upper.sort();
    lower.sort();
    match (&upper[..], &lower[..]) {
        ([], []) => z.exp(),
        ([a], []) => (-z + 1).pow(-a),
        _ => Formula::hyper(&upper, &lower, z.clone()),
    }
}

/// `J` and `Y`, or `I` and `K`, with their Wronskian in the argument times the argument.
pub(in crate::ode) fn bessel_functions(order: &Formula, z: &Formula, is_modified: bool) -> ([Formula; 2], Formula) {
    let (functions, wronskian) = match is_modified {
        true => ([Function::BesselI, Function::BesselK], (-1).into()),
        false => ([Function::BesselJ, Function::BesselY], Formula::from(2) / Constant::Pi),
    };
    (functions.map(|function| function.of([order.clone(), z.clone()])), wronskian)
}

fn is_series(formula: &Formula) -> bool {
    formula.any(&|part| matches!(part.node(), Node::Call(Function::Hyper(_), _)))
}

/// Writes the solutions of a model.
pub(super) struct Writer<'a, K: Field> {
    pub(super) scope: &'a Scope<'a, K>,
    /// The factor that leads from the normal form to the given equation.
    pub(super) outer: Exponential<K>,
}

/// A difference with the sign that reads best.
fn size<K: Scalars>(scope: &Scope<'_, K>, difference: &Difference<K>) -> Formula {
    let root =
        difference.root.as_ref().map_or_else(|| scope.square_root(&difference.square), |root| scope.constant(root));
    root.unsigned()
}

impl<K: Scalars> Writer<'_, K> {
    /// Which of two forms of one solution reads better: a polynomial comes before any series, and then the shorter.
    fn simplest(&self, members: [Member<K>; 2]) -> (i64, Member<K>) {
        let cost = |(factor, function): &Member<K>| {
            (is_series(function), (factor.times(&self.outer).written(self.scope) * function).length())
        };
        let [first, second] = members;
        if cost(&second) < cost(&first) { (1, second) } else { (0, first) }
    }

    /// `None` if the two functions at hand are dependent, which needs a reducible equation.
    pub(super) fn pair(&self, Model { base, argument }: &Model<K>) -> Result<Option<Pair<K>>> {
        let (scope, k) = (self.scope, self.scope.field());
        match base {
            Base::Gauss(differences) => self.gauss(argument, differences),
            Base::Confluent { constant, linear, difference } if k.is_zero(constant) => {
                self.bessel(&argument.scale(&k.mul(linear, &k.integer(4))), &size(scope, difference)).map(Some)
            }
            Base::Confluent { constant, linear, difference } if k.is_zero(linear) => {
                self.bessel(&(argument * argument).scale(constant), &(size(scope, difference) / 2)).map(Some)
            }
            Base::Confluent { constant, linear, difference } => {
                self.kummer(argument, [constant, linear], &size(scope, difference))
            }
        }
    }

    /// The modified Bessel functions of the root of `square`.
    fn bessel(&self, square: &Fraction<K>, order: &Formula) -> Result<Pair<K>> {
        let scope = self.scope;
        let (constant, factors) = scope.oriented_factors(square)?;
        let mut notes = Space::default();
        notes.degenerates_with(&scope.factored(&constant), scope.variable);
        let minus_half = Formula::ratio(-1, 2);
        if *order == Formula::ratio(1, 3) && factors.iter().all(|(_, count)| count % 3 == 0) {
            let root = Fraction::product(
                scope.field(),
                factors.iter().map(|(p, count)| Fraction::from(p).signed_pow(count / 3)),
            );
            let (size, is_negative) = scope.size_and_sign(&constant);
            let scale = root_of(&(size * Formula::ratio(9, 4)), 3) * if is_negative { -1 } else { 1 };
            let factor = Exponential::of_function(&root.derivative())?.pow(&minus_half);
            let members = [Function::AiryAi, Function::AiryBi]
                .map(|airy| (factor.clone(), airy.of([&scale * scope.fraction(&root)])));
            return Ok(Pair { members, wronskian: scale * scope.fraction(&root.derivative()) / Constant::Pi, notes });
        }
        let slope = square.derivative().over(square);
        let factor = Exponential::of_function(&slope)?.pow(&minus_half);
        // Where the argument vanishes at an ordinary point, Bessel's functions would hold on one side only.
        if scope.prefers_entire && factors.iter().any(|(_, count)| (order * *count).is_one()) && !order.is_one() {
            let power = Exponential::of_function(square)?;
            let member = |order: Formula| {
                (factor.times(&power.pow(&(&order / 2))), hyper(&[], &[order + 1], &(scope.fraction(square) / 4)))
            };
            return Ok(Pair {
                members: [-order, order.clone()].map(member),
                wronskian: order * scope.fraction(&slope),
                notes,
            });
        }
        let (argument, is_negative) = scope.real_root(square)?;
        let (functions, wronskian) = bessel_functions(&order.simplified(), &argument, !is_negative);
        Ok(Pair {
            members: functions.map(|function| (factor.clone(), function)),
            wronskian: wronskian * scope.fraction(&slope) / 2,
            notes,
        })
    }

    fn kummer(
        &self,
        g: &Fraction<K>,
        [constant, linear]: [&Element<K>; 2],
        difference: &Formula,
    ) -> Result<Option<Pair<K>>> {
        let scope = self.scope;
        let (root, written) = (scope.square_root(constant), scope.fraction(g));
        let root = if scope.looks_negative(&(&root * &written)) { -root } else { root };
        let (power, outer) =
            (Exponential::of_function(g)?, Exponential::of_function(&g.derivative())?.pow(&Formula::ratio(-1, 2)));
        let argument = |sign: i64| &root * &written * (2 * sign);
        let first_parameter = |difference: &Formula, sign: i64| {
            ((difference + scope.constant(linear) / &root * sign + 1) / 2).simplified()
        };
        // The solution with this difference, in the argument with this sign. The sign changes only the way it is written.
        let member = |difference: &Formula, sign: i64| {
            let factor = outer.times(&power.pow(&((difference + 1) / 2))).times(&Exponential::exp(argument(sign) / -2));
            (factor, hyper(&[first_parameter(difference, sign)], &[(difference + 1).simplified()], &argument(sign)))
        };
        let slope = scope.fraction(&g.derivative().over(g));
        let mut notes = Space::default();
        notes.degenerates_with(&argument(1), scope.variable);
        if difference.to_integer().is_none() {
            notes.degenerates_at_integer(difference);
            let chosen = [difference.clone(), -difference]
                .map(|difference| self.simplest([1, -1].map(|sign| member(&difference, sign))));
            let exponent = argument(1) * (1 - chosen[0].0 - chosen[1].0);
            return Ok(Some(Pair {
                members: chosen.map(|(_, member)| member),
                wronskian: -difference * slope * exponent.exp(),
                notes,
            }));
        }
        // Tricomi's function is `z^(-a)·2F0(a, a - b + 1; ; -1/z)`.
        let (a, z, first) = (first_parameter(difference, 1), argument(1), member(difference, 1));
        let second =
            (first.0.times(&power.pow(&-&a)), hyper(&[a.clone(), (&a - difference).simplified()], &[], &-z.pow(-1)));
        let wronskian =
            -Formula::gamma(&(difference + 1)) / Formula::gamma(&a) * z.pow(&a - difference) * z.exp() * slope;
        notes.degenerates_at_integer(&a);
        Ok((!is_pole_of_gamma(&a)).then_some(Pair { members: [first, second], wronskian, notes }))
    }

    fn gauss(&self, f: &Fraction<K>, differences: &[Difference<K>; 3]) -> Result<Option<Pair<K>>> {
        let scope = self.scope;
        let sizes = differences.each_ref().map(|difference| size(scope, difference));
        let cost = |(z, order): &(Fraction<K>, [usize; 3])| {
            let is_at_origin = z.numerator().valuation() > Some(0);
            (
                !scope.vanishes_at_centre(z),
                !is_at_origin,
                z.denominator().deg(),
                scope.fraction(z).length(),
                sizes[order[0]].to_integer().is_some(),
            )
        };
        let mut choices = permutations(f);
        crate::sorting::sort_by_key(&mut choices, cost);
        for (z, order) in choices {
            if let Some(pair) = self.at_zero(&z, order.map(|point| &sizes[point]))? {
                return Ok(Some(pair));
            }
        }
        Ok(None)
    }

    /// The two series at 0. If their exponents differ by an integer, a series at 1 takes the place of the second.
    fn at_zero(&self, z: &Fraction<K>, [zero, one, infinity]: [&Formula; 3]) -> Result<Option<Pair<K>>> {
        let scope = self.scope;
        let mirrored = Fraction::one(scope.field()) - z;
        let [power, mirrored_power, slope] = [z, &mirrored, &z.derivative()].map(Exponential::of_function);
        let (power, mirrored_power, outer) = (power?, mirrored_power?, slope?.pow(&Formula::ratio(-1, 2)));
        let factor = |zero: &Formula, one: &Formula| {
            outer.times(&power.pow(&((zero + 1) / 2))).times(&mirrored_power.pow(&((one + 1) / 2)))
        };
        let upper =
            |zero: &Formula, one: &Formula| [1, -1].map(|sign| ((zero + one + infinity * sign + 1) / 2).simplified());
        let written = |f: &Fraction<K>| shortest([scope.fraction(f), -scope.fraction(&-f)]);
        let series = |zero: &Formula, one: &Formula, lower: &Formula, z: &Fraction<K>| {
            hyper(&upper(zero, one), &[(lower + 1).simplified()], &written(z))
        };
        let (slope, complement) = (scope.fraction(&z.derivative().over(z)), written(&mirrored));
        let mut notes = Space::default();
        if zero.to_integer().is_none() {
            notes.degenerates_at_integer(zero);
            let member = |zero: &Formula| {
                self.simplest([one.clone(), -one].map(|one| (factor(zero, &one), series(zero, &one, zero, z))))
            };
            let chosen = [member(zero), member(&-zero)];
            let exponent = one * (chosen[0].0 + chosen[1].0 - 1) - 1;
            return Ok(Some(Pair {
                members: chosen.map(|(_, member)| member),
                wronskian: -zero * slope * complement.pow(exponent),
                notes,
            }));
        }
        let signs = [one.clone(), -one]
            .into_iter()
            .filter(|one| !is_pole_of_gamma(&(one + 1)) && !upper(zero, one).iter().any(is_pole_of_gamma));
        let Some(one) = signs.min_by_key(|one| series(zero, one, zero, z).length()) else { return Ok(None) };
        let [a, b] = upper(zero, &one);
        let constant =
            -Formula::gamma(&(zero + 1)) * Formula::gamma(&(&one + 1)) / Formula::gamma(&a) / Formula::gamma(&b);
        notes.degenerates_with(&constant, scope.variable);
        let members = [series(zero, &one, zero, z), series(zero, &one, &one, &mirrored)]
            .map(|function| (factor(zero, &one), function));
        Ok(Some(Pair {
            members,
            wronskian: constant * slope * written(z).pow(-zero) * complement.pow(-one - 1),
            notes,
        }))
    }

    /// The solutions of the given equation.
    pub(super) fn space(&self, pair: &Pair<K>, gauge: Option<&Gauge<K>>) -> Result<Space> {
        let scope = self.scope;

        let mut wronskian =
            &pair.wronskian * gauge.map_or_else(|| 1.into(), |gauge| scope.fraction(&gauge.determinant));
        let mut basis = Vec::new();
        for (factor, function) in &pair.members {
            let whole = factor.times(&self.outer).written(scope);
            let function = match gauge {
                None => function.clone(),
                Some(gauge) => {
                    let [a, b] = gauge.weights.each_ref().map(|weight| scope.fraction(weight));
                    (a + &b * factor.certificate(scope)?) * function + b * slope(function, scope.variable)?
                }
            };
            let member = &whole * &function;
            basis.push(if function.terms().len() > 1 { scope.tidy(&member) } else { member });
            wronskian = wronskian * whole;
        }

        // A polynomial comes before a series, and then the shorter member.
        if basis.iter().any(is_series)
            && (is_series(&basis[1]), basis[1].length()) < (is_series(&basis[0]), basis[0].length())
        {
            basis.reverse();
            wronskian = -wronskian;
        }
        Ok(Space { basis, wronskian: vec![Block::Known(wronskian)], ..pair.notes.clone() })
    }
}
