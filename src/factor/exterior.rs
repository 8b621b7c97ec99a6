//! Right factors of higher order, by Beke's method.
//!
//! The minors of the solutions of a right factor of order m form a solution of the m-th exterior power whose
//! ratios are rational. So that power has a first-order factor, and the minors are the factor's coefficients.

use super::Factorable;
use super::first_order::{Class, Finder, twisted_generator};
use super::quadric::{self, Isotropy};
use crate::control::Budget;
use crate::error::Result;
use crate::field::Field;
use crate::matrix::{self, fraction_free};
use crate::ore::{AlgebraExt, Function, Operator, OreAlgebra, Poly};
use crate::poly::Polynomial;
use crate::poly::factor::subsets::subsets;
use crate::tower::{RationalFunction, nested};

/// What a search for a factor of one order came to.
pub(super) enum Outcome<A: OreAlgebra> {
    Found(Operator<A>),
    NoneExists,
    Undecided,
}

struct ExteriorPower<'a, A: OreAlgebra> {
    operator: &'a Operator<A>,
    /// The derivatives that each minor is made of.
    minors: Vec<Vec<usize>>,
}

impl<A: Factorable> ExteriorPower<'_, A> {
    /// The position of the minor with these rows, and whether sorting them changes its sign.
    fn locate(&self, mut rows: Vec<usize>) -> Option<(usize, bool)> {
        let inversions: usize =
            (0..rows.len()).map(|i| rows[..i].iter().filter(|&&earlier| earlier > rows[i]).count()).sum();
        rows.sort_unstable();
        Some((self.minors.binary_search(&rows).ok()?, inversions % 2 == 1))
    }

    /// The combination of minors that the generator makes of this one.
    fn next(&self, combination: &[Function<A>]) -> Vec<Function<A>> {
        let (algebra, order) = (self.operator.algebra(), self.operator.ord());
        let reduction = self.operator.monic().coefficients();
        let mut image: Vec<_> = combination.iter().map(|f| algebra.rule().derive(f)).collect();
        for (rows, f) in self.minors.iter().zip(combination).filter(|(_, f)| !f.is_zero()) {
            let f = algebra.rule().twist(f, 1);
            let raised = |moved: Option<usize>| {
                rows.iter()
                    .enumerate()
                    .map(|(i, row)| row + usize::from(moved.is_none_or(|moved| moved == i)))
                    .collect()
            };
            // A substitution raises all the rows at once, and a derivation one at a time.
            let terms: Vec<Vec<usize>> = if algebra.rule().delta_of_x().is_zero() {
                vec![raised(None)]
            } else {
                (0..rows.len()).map(|i| raised(Some(i))).collect()
            };
            for term in terms {
                let (&last, front) = term.split_last().expect("a minor has rows");
                let expanded: Vec<_> = if last < order {
                    vec![(last, f.clone())]
                } else {
                    (0..order).map(|row| (row, -(&f * &reduction[row]))).collect()
                };
                for (row, weight) in expanded {
                    if let Some((position, negative)) = self.locate([front, &[row]].concat()) {
                        image[position] = if negative { &image[position] - weight } else { &image[position] + weight };
                    }
                }
            }
        }
        image
    }

    /// The images of a combination of minors that generates them all, and the operator that it satisfies.
    fn cyclic_vector(&self) -> (Vec<Vec<Function<A>>>, Operator<A>) {
        let (k, count) = (self.operator.field(), self.minors.len());
        let source = crate::field::PrimeField::large().next().expect("there is a large prime");
        for attempt in 0_usize.. {
            // Polynomial weights keep the bounds on poles. Early attempts are sparse, which keeps the operator small.
            let weight = |i: usize| match attempt {
                _ if i == 0 => Polynomial::one(k),
                _ if attempt < count => Polynomial::monomial(k, k.integer((i == attempt).into()), 1),
                _ => Polynomial::new(
                    k,
                    (0..=attempt - count)
                        .map(|j| k.integer(source.scrambled((attempt, i, j)) as i64 % 5 - 2))
                        .collect(),
                ),
            };
            let first = (0..count).map(|i| weight(i).into()).collect();
            let images: Vec<Vec<_>> =
                std::iter::successors(Some(first), |image: &Vec<_>| Some(self.next(image))).take(count + 1).collect();
            let (columns, denominators): (Vec<_>, Vec<_>) =
                images.iter().map(|image| RationalFunction::over_common_denominator(k, image)).unzip();
            let rows = matrix::transpose(&columns, count);
            // Modulo one prime there may be no cyclic vector at all, so each attempt takes another.
            if fraction_free::rank_from_below(k, &rows, count, attempt).is_some_and(|rank| rank < count) {
                continue;
            }
            if let [relation] = &fraction_free::kernel(k, rows, count + 1)[..]
                && !relation[count].is_zero()
            {
                let coefficients = relation.iter().zip(&denominators).map(|(c, denominator)| c * denominator).collect();
                return (images, Operator::new(self.operator.algebra(), coefficients).primitive());
            }
        }
        unreachable!("a cyclic vector exists")
    }

    /// The minors of each solution in the class, over one common factor.
    fn minors_of(&self, images: &[Vec<Function<A>>], class: &Class<A::Field>) -> Vec<Vec<Poly<A>>> {
        let (k, count) = (self.operator.field(), self.minors.len());
        let generator = twisted_generator(self.operator.algebra(), &class.certificate);
        let mut values: Vec<Function<A>> = class.polynomials.iter().map(|p| p.clone().into()).collect();
        let row = |image: &Vec<Function<A>>| {
            let row = [&image[..], &values].concat();
            values = values.iter().map(|f| generator.apply(f)).collect();
            RationalFunction::over_common_denominator(k, &row).0
        };
        let rows = images[..count].iter().map(row).collect();
        let kernel = fraction_free::kernel(k, rows, count + class.polynomials.len());
        let solved = |(i, vector): (usize, &Vec<Poly<A>>)| {
            vector[..count]
                .iter()
                .map(|p| RationalFunction::ratio(p.clone(), vector[count + i].clone()))
                .collect::<Vec<_>>()
        };
        let (mut all, _) = RationalFunction::over_common_denominator(
            k,
            &kernel.iter().enumerate().flat_map(solved).collect::<Vec<_>>(),
        );
        nested::make_primitive(k, &mut all);
        all.chunks(count).map(<[_]>::to_vec).collect()
    }

    /// The operator whose coefficients these minors are, if it is a right factor.
    fn factor_from(&self, minors: &[Poly<A>]) -> Option<Operator<A>> {
        let order = self.minors[0].len();
        let coefficient = |j: usize| {
            let (position, _) = self.locate((0..=order).filter(|&row| row != j).collect())?;
            Some(if (order - j).is_multiple_of(2) { minors[position].clone() } else { -&minors[position] })
        };
        let factor =
            Operator::new(self.operator.algebra(), (0..=order).map(coefficient).collect::<Option<_>>()?).primitive();
        (factor.ord() == order && self.operator.is_right_multiple_of(&factor)).then_some(factor)
    }

    /// A quadratic form over the constants that vanishes on each combination of the vectors that consists of
    /// the minors of one matrix. It is a coefficient of a three-term Plücker relation.
    fn plucker_form(&self, vectors: &[Vec<Poly<A>>]) -> Option<Vec<Vec<<A::Field as Field>::Element>>> {
        let (k, order) = (self.operator.field(), self.operator.ord());
        let mut relations = subsets(order, self.minors[0].len() - 2)
            .flat_map(|shared| subsets(order, 4).map(move |four| (shared.clone(), four)));
        relations.find_map(|(shared, four)| {
            let minor = |vector: &[Poly<A>], i: usize, j: usize| match self
                .locate([&shared[..], &[four[i], four[j]]].concat())
            {
                Some((position, negative)) => {
                    if negative {
                        -&vector[position]
                    } else {
                        vector[position].clone()
                    }
                }
                None => Polynomial::zero(k),
            };
            let half = |u: &[Poly<A>], v: &[Poly<A>]| {
                minor(u, 0, 1) * minor(v, 2, 3) - minor(u, 0, 2) * minor(v, 1, 3) + minor(u, 0, 3) * minor(v, 1, 2)
            };
            let form: Vec<Vec<_>> =
                vectors.iter().map(|u| vectors.iter().map(|v| half(u, v) + half(v, u)).collect()).collect();
            let power = form.iter().flatten().filter_map(Polynomial::degree).max()?;
            Some(form.iter().map(|row| row.iter().map(|p| p.coefficient(power)).collect()).collect())
        })
    }

    fn factor_in(&self, vectors: &[Vec<Poly<A>>]) -> Result<Outcome<A>> {
        let k = self.operator.field();
        if let Some(factor) = vectors.iter().find_map(|vector| self.factor_from(vector)) {
            return Ok(Outcome::Found(factor));
        }
        let isotropy = match (vectors.len(), self.plucker_form(vectors)) {
            (1, _) => return Ok(Outcome::NoneExists),
            (_, None) => return Ok(Outcome::Undecided),
            (_, Some(form)) => quadric::isotropic_vectors(k, &form)?,
        };
        let Isotropy { vectors: combinations, are_all } = isotropy;
        let combined = |weights: &Vec<_>| {
            let entry = |i: usize| {
                vectors
                    .iter()
                    .zip(weights)
                    .fold(Polynomial::zero(k), |sum, (vector, weight)| sum + vector[i].scale(weight))
            };
            self.factor_from(&(0..self.minors.len()).map(entry).collect::<Vec<_>>())
        };
        Ok(combinations
            .iter()
            .find_map(combined)
            .map_or(if are_all { Outcome::NoneExists } else { Outcome::Undecided }, Outcome::Found))
    }
}

/// Looks for a right factor of the given order, at least 2, of a primitive operator without first-order ones.
pub(super) fn right_factor<A: Factorable>(
    operator: &Operator<A>,
    order: usize,
    budget: &mut Budget,
) -> Result<Outcome<A>> {
    /// The size of the exterior square at order 4, which is always searched.
    const ALWAYS: f64 = 6.0;
    let count = (0..order).fold(1.0, |count, i| count * (operator.ord() - i) as f64 / (i + 1) as f64);
    if count > ALWAYS {
        let symbols = operator.field().generators().len() as i32;
        let size = (operator.degree() + 1) as f64 * (1.0 + operator.height() as f64 / 32.0).sqrt();
        budget.spend((count.powi(4) * size.powi(2) * 30_f64.powi(symbols) / 50.0) as u64)?;
    }
    let power = ExteriorPower { operator, minors: subsets(operator.ord(), order).collect() };
    let (images, scalar) = power.cyclic_vector();
    let mut outcome = Outcome::NoneExists;
    Finder { operator: &scalar, origin: Some(operator.numerators()), budget }.run(&mut |class| {
        match power.factor_in(&power.minors_of(&images, &class))? {
            Outcome::NoneExists => {}
            other => outcome = other,
        }
        Ok(!matches!(outcome, Outcome::Found(_)))
    })?;
    Ok(outcome)
}
