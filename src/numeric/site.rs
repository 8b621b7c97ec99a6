//! A regular singular point, or infinity: its exponents, known exactly, and its Frobenius basis.

use std::cmp::Ordering;

use super::exact::{Exact, Numbers, Polynomials, Scalars};
use super::local::{Class, Root};
use super::point::Point;
use crate::ball::{Ball, ComplexBall};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::formula::Formula;
use crate::ode::theta_form;
use crate::ore::{Differential, Equation, Operator};
use crate::poly::Polynomial;
use crate::poly::roots::{RationalElements, to_index};
use crate::solve::sorted_by_root;

/// A member of a Frobenius basis, named by its first term `u^exponent·log(u)^log_power/log_power!`. The local variable
/// u is `x - a` at the point a, and `1/x` at infinity.
///
/// It has the coefficient 0 at the first term of every other member.
///
/// # Example: list the basis of Bessel's equation at 0
///
/// ```
/// use indicial::ode::DifferentialEquation;
/// use indicial::{Limits, formula::Formula, numeric};
///
/// let x = Formula::symbol("x");
/// let bessel = DifferentialEquation::new("x", [x.clone(), 1.into(), x]);
/// let basis = numeric::transition(&bessel, &[0.into(), 1.into()], 10, &Limits::default())?.from;
/// assert_eq!(Vec::from_iter(basis.iter().map(|member| member.log_power)), [0, 1]);
/// assert_eq!(basis[1].exact_exponent, Some(0.into()));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BasisMember {
    /// The exponent.
    pub exponent: ComplexBall,
    /// The same as a formula, if it needs no more than a square root.
    pub exact_exponent: Option<Formula>,
    /// The power of the logarithm.
    pub log_power: usize,
}

impl BasisMember {
    pub(super) fn taylor_basis(order: usize) -> Vec<Self> {
        let member = |n: i64| Self { exponent: n.into(), exact_exponent: Some(n.into()), log_power: 0 };
        (0..order as i64).map(member).collect()
    }

    /// The first term without its factorial, for people.
    pub(crate) fn first_term(&self, local: &Formula) -> Formula {
        let rounded =
            || Formula::symbol(&format!("({})", self.exponent.to_decimal(9).map_or_else(String::new, |d| d.centre())));
        let logarithm = crate::formula::Function::Log.of([local.clone()]).pow(self.log_power as i64);
        local.pow(self.exact_exponent.clone().unwrap_or_else(rounded)) * logarithm
    }
}

/// The classes that start at the conjugate roots of one factor of the indicial polynomial.
#[derive(Clone, Debug)]
struct Family {
    least: Least,
    /// Those of the first conjugate. Each further one has its members right after them.
    roots: Vec<Root>,
    integer: Option<i64>,
}

#[derive(Clone, Debug)]
enum Least {
    Radicals(Vec<Formula>),
    RootsOf(Polynomials),
}

#[derive(Clone, Debug)]
pub(super) struct Site {
    pub(super) point: Formula,
    /// The equation in the local variable.
    pub(super) polynomials: Polynomials,
    families: Vec<Family>,
    /// The limit of the particular solution, whose coordinates are all 0, unless it has none.
    pub(super) particular_limit: Option<Formula>,
}

/// A point as messages name it.
pub(super) fn place_name(point: &Formula) -> String {
    if point.is_infinite() { "infinity".to_owned() } else { point.to_string() }
}

/// The indicial polynomial at 0 and the exponent that a right side of 1 brings, unless the point is irregular.
fn indicial(operator: &Operator<Differential<Numbers>>) -> Option<(Polynomial<Numbers>, i64)> {
    let (power, indicial) = theta_form(operator, &operator.field().zero()).swap_remove(0);
    (indicial.deg() == operator.ord()).then_some((indicial, -power))
}

/// The natural number by which the roots of `factor` lie beyond those of `first`, if there is one. Both are monic.
fn offset(first: &Polynomial<Numbers>, factor: &Polynomial<Numbers>) -> Option<num_bigint::BigInt> {
    let (k, degree) = (first.field(), first.deg());
    let gap = k.quotient(&k.sub(&first.coefficient(degree - 1), &factor.coefficient(degree - 1)), &k.natural(degree));
    k.to_integer(&gap).filter(|_| factor.deg() == degree && factor.shift(&gap) == *first)
}

impl Site {
    pub(super) fn at(exact: &Exact, point: &Formula) -> Result<Self> {
        let (scalars, equation) = exact.moved_to(point)?;
        Self::new(point, &scalars, &equation, &exact.limits)
    }

    pub(super) fn new(
        point: &Formula,
        scalars: &Scalars<'_>,
        equation: &Equation<Differential<Numbers>>,
        limits: &Limits,
    ) -> Result<Self> {
        let (indicial, increment) = indicial(equation.operator()).ok_or_else(|| {
            Error::unsupported(format!(
                "{} is an irregular singular point, where a path can neither start nor end; asymptotics gives the formal solutions there",
                place_name(point)
            ))
        })?;
        let (k, forced) = (scalars.field(), equation.right().valuation().map(|valuation| increment + valuation as i64));
        let (mut firsts, mut families, mut position) = (Vec::<Polynomial<Numbers>>::new(), Vec::<Family>::new(), 0);
        for (factor, multiplicity) in sorted_by_root(k, indicial.factor()?) {
            let factor = factor.monic();
            match firsts.iter().enumerate().find_map(|(i, first)| Some((i, offset(first, &factor)?))) {
                Some((i, offset)) => {
                    let offset = limits.check(Limit::Gap, to_index(&offset)?, "the distance between two exponents")?;
                    families[i].roots.push(Root { offset, multiplicity, position });
                }
                None => {
                    let least = scalars
                        .radicals(&factor)
                        .map_or_else(|| Least::RootsOf(scalars.formulas([&factor])), Least::Radicals);
                    let whole = k.to_integer(&k.neg(&factor.coefficient(0))).filter(|_| factor.deg() == 1);
                    let roots = vec![Root { offset: 0, multiplicity, position }];
                    families.push(Family { least, roots, integer: whole.as_ref().map(to_index).transpose()? });
                    firsts.push(factor.clone());
                }
            }
            position += multiplicity * factor.deg();
        }
        let particular_limit = match forced {
            None | Some(1..) => Some(0.into()),
            Some(0) => {
                let first = equation.right().coefficient(-increment as usize);
                k.div(&first, &indicial.coefficient(0)).map(|limit| scalars.formula(&limit))
            }
            Some(_) => None,
        };
        let mut site =
            Self { point: point.clone(), polynomials: scalars.of_equation(equation), families, particular_limit };
        forced.map_or(Ok(()), |exponent| site.make_room_for(exponent, limits))?;
        Ok(site)
    }

    /// Lets the class of the integers start no later than the right side does.
    fn make_room_for(&mut self, exponent: i64, limits: &Limits) -> Result<()> {
        let least = Least::Radicals(vec![exponent.into()]);
        match self.families.iter_mut().find_map(|family| Some((family.integer?, family))) {
            None => self.families.push(Family { least, roots: Vec::new(), integer: Some(exponent) }),
            Some((own, family)) => {
                let gap = limits.check(Limit::Gap, own.abs_diff(exponent), "the distance between two exponents")?;
                if exponent < own {
                    family.roots.iter_mut().for_each(|root| root.offset += gap);
                    (family.least, family.integer) = (least, Some(exponent));
                }
            }
        }
        Ok(())
    }

    pub(super) fn lowest_whole_exponent(&self) -> Option<i64> {
        self.families.iter().find_map(|family| family.integer)
    }

    /// The places in the basis of the members that start with a whole power and no logarithm, with that exponent.
    pub(super) fn powers(&self) -> impl Iterator<Item = (usize, i64)> {
        let whole = self.families.iter().filter_map(|family| Some((family.integer?, &family.roots)));
        whole.flat_map(|(least, roots)| roots.iter().map(move |root| (root.position, least + root.offset as i64)))
    }

    /// The classes and the basis. `None` if the precision does not tell the exponents apart.
    pub(super) fn classes(&self, bits: usize) -> Result<Option<(Vec<Class>, Vec<BasisMember>)>> {
        let has_right_side = self.polynomials.0.last().is_some_and(|right| !right.is_empty());
        let (mut classes, mut members) = (Vec::new(), Vec::new());
        for family in &self.families {
            let Some(exponents) = family.least.enclose(bits)? else { return Ok(None) };
            for (conjugate, (exponent, formula)) in exponents.into_iter().enumerate() {
                let moved = |root: &Root| Root { position: root.position + conjugate * root.multiplicity, ..*root };
                let roots = Vec::from_iter(family.roots.iter().map(moved));
                for Root { offset, multiplicity, position } in &roots {
                    let value = exponent.value(bits) + ComplexBall::natural(*offset);
                    let exact_exponent = formula.as_ref().map(|least| least + *offset as i64);
                    let member = |log_power| BasisMember {
                        exponent: value.clone(),
                        exact_exponent: exact_exponent.clone(),
                        log_power,
                    };
                    members.extend((0..*multiplicity).map(|log_power| (position + log_power, member(log_power))));
                }
                let is_forced = has_right_side && family.integer.is_some();
                let logarithms = roots.iter().map(|root| root.multiplicity).sum::<usize>() + usize::from(is_forced);
                classes.push(Class { exponent, roots, logarithms, integer: family.integer, gaps: Vec::new() });
            }
        }
        crate::sorting::sort_by_key(&mut members, |(position, _)| *position);
        let members = Vec::from_iter(members.into_iter().map(|(_, member)| member));
        for class in &mut classes {
            let gap = |member: &BasisMember| lower_bound(&(class.exponent.value(bits) - &member.exponent).re);
            class.gaps = members.iter().map(gap).collect();
            class.gaps.sort_by(f64::total_cmp);
        }
        let is_known = members.iter().all(|member| member.exponent.error().top() < -16);
        Ok(is_known.then_some((classes, members)))
    }
}

/// A positive bound is a whole number, so that a float holds it.
fn lower_bound(x: &Ball) -> f64 {
    if x.is_positive() { x.lower().to_f64().min(1e15).floor() } else { -x.upper().to_f64() }
}

/// With its formula, if it has one.
type Exponent = (Point, Option<Formula>);

impl Least {
    /// By rising real and then imaginary part.
    fn enclose(&self, bits: usize) -> Result<Option<Vec<Exponent>>> {
        match self {
            Self::Radicals(roots) => roots
                .iter()
                .map(|root| Ok((Point::new(root, bits)?, Some(root.clone()))))
                .collect::<Result<_>>()
                .map(Some),
            Self::RootsOf(factor) => Ok(factor
                .roots(bits)?
                .map(|roots| in_order(roots).into_iter().map(|root| (root.into(), None)).collect())),
        }
    }
}

/// By rising real part, and by imaginary part where the real ones overlap.
pub(super) fn in_order(numbers: Vec<ComplexBall>) -> Vec<ComplexBall> {
    let mut sorted: Vec<ComplexBall> = Vec::new();
    for z in numbers {
        let is_before = |other: &ComplexBall| match (&z.re - &other.re).sign() {
            None | Some(Ordering::Equal) => (&z.im - &other.im).is_negative(),
            Some(order) => order.is_lt(),
        };
        sorted.insert(sorted.iter().position(is_before).unwrap_or(sorted.len()), z);
    }
    sorted
}
