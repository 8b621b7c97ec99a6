//! The one solution of a system with parameters, at a cost that follows its own size and not that of the minors.
//!
//! On a line, the quotient of two of its entries is a rational function of low degree. Its denominator scales Cramer's
//! vectors to the values of the coprime solution. All the lines meet at one point, which fixes their common factor.

use super::cramer::{self, Pattern, Shape, Values};
use crate::field::{Field, FieldExt, PrimeField};
use crate::integer::Int;
use crate::modular::{Image, Kernels, Lift, Lifted, Points};
use crate::multivariate::{Degrees, Evaluator, Interpolation, Plans, SparsePolynomial, Support};
use crate::poly::Polynomial;

/// With fewer unknowns the minors are small enough.
const LINES_FROM: usize = 6;

/// A nonzero solution of independent equations, which are fewer than the unknowns.
pub(crate) fn solution<K: Field>(k: &K, mut rows: Vec<Vec<K::Element>>, columns: usize) -> Option<Vec<K::Element>> {
    let is_suited = columns >= LINES_FROM && rows.len() + 1 == columns;
    let Some(view) = k.flat_view().filter(|view| view.parameters() > 0 && is_suited) else {
        return k.kernel(&rows, columns).pop();
    };
    rows.iter_mut().for_each(|row| drop(k.make_primitive(row)));
    let entries: Vec<_> = rows.iter().flatten().map(|a| view.split(a)).map(|[numerator, _]| numerator).collect();
    let parameters = view.parameters();
    let system = System {
        evaluator: Evaluator::new(parameters, entries.iter().collect()),
        columns,
        parameters,
        plans: Plans::default(),
    };
    let certify = |lifted: &mut Lifted<Int, (Shape, Support)>| {
        let (numerators, _) = lifted.residues().fractions(0..lifted.residues().values().len())?;
        let polynomials = lifted.shape().1.polynomials(&numerators, parameters, &vec![1; columns]);
        let element = |p: &SparsePolynomial| p.split_last().pop().map_or_else(|| k.zero(), |own| view.whole(own));
        let vector: Vec<_> = polynomials.iter().map(element).collect();
        rows.iter().all(|row| k.is_zero(&k.dot(row.iter().zip(&vector)))).then_some(vector)
    };
    let lift = Lift { least_bits: 0, is_heavy: false };
    Some(lift.run(&system.evaluator.inputs(), &|prime, residues| system.image(prime, residues), certify))
}

struct System<'a> {
    evaluator: Evaluator<'a>,
    columns: usize,
    parameters: usize,
    plans: Plans,
}

/// The system modulo one prime.
struct Reduced<'a> {
    system: &'a System<'a>,
    kernels: Kernels,
    residues: &'a [u64],
    pattern: Pattern,
    /// Where the lines meet.
    base: Vec<u64>,
}

impl System<'_> {
    fn entries(&self, kernels: &Kernels, residues: &[u64], coordinates: &[Vec<u64>]) -> Vec<Vec<Values>> {
        self.evaluator.values(kernels, residues, coordinates).chunks(self.columns).map(<[_]>::to_vec).collect()
    }

    fn image(&self, k: &PrimeField, residues: &[u64]) -> Option<Image<(Shape, Support)>> {
        let (kernels, base) = (Kernels::new(k), Vec::from_iter((0..self.parameters).map(|i| k.scrambled(("base", i)))));
        let at_base = self.entries(&kernels, residues, &base.iter().map(|&value| vec![value]).collect::<Vec<_>>());
        let scalars = |row: &Vec<Values>| row.iter().map(|entry| entry.first().copied().unwrap_or(0)).collect();
        let pattern = Pattern::new(k, at_base.iter().map(scalars).collect(), self.columns, 2);
        let reduced =
            Some(Reduced { system: self, kernels, residues, pattern, base }).filter(|it| it.pattern.free.len() == 1)?;

        let direction: Vec<_> = (0..self.parameters).map(|i| k.scrambled(("direction", i))).collect();
        let (mut bound, mut first_line) = (2, None);
        while first_line.is_none() {
            bound *= 2;
            first_line = reduced.on_line(&direction, bound)?;
        }
        let (degree, last_entry) = first_line?;
        let probe = |coordinates: &[Vec<u64>]| {
            let vectors = reduced.cramer(coordinates)?;
            let vector = |i: usize| {
                let towards: Vec<_> =
                    coordinates.iter().zip(&reduced.base).map(|(own, base)| k.sub(&own[i], base)).collect();
                // With one parameter there is only one line.
                let last = match towards[..] {
                    [step] => last_entry.evaluate(&k.div(&step, &direction[0])?),
                    _ => reduced.on_line(&towards, degree)??.1.evaluate(&1),
                };
                let scale = k.div(&last, &vectors[vectors.len() - 1][i])?;
                Some((0..self.columns).map(|j| vectors.get(j).map_or(0, |entry| k.mul(&entry[i], &scale))).collect())
            };
            (0..coordinates[0].len()).map(vector).collect()
        };
        let bounds = Degrees { partial: vec![degree as u64; self.parameters], total: degree as u64 };
        let mut image = Interpolation::new(bounds, &self.plans).image(k, reduced.pattern.shape(), &probe)?;
        // The base differs from prime to prime, so one coefficient is made 1.
        let scale = k.inverse(image.vectors.iter().flatten().find(|c| **c != 0)?)?;
        image.vectors.iter_mut().for_each(|vector| reduced.kernels.scale(vector, scale));
        Some(image)
    }
}

impl Reduced<'_> {
    /// The entries of Cramer's vector at the points, up to the last that is not zero.
    fn cramer(&self, coordinates: &[Vec<u64>]) -> Option<Vec<Values>> {
        let (count, mut values) = (coordinates[0].len(), Vec::new());
        for start in (0..count).step_by(cramer::BLOCK) {
            let block: Vec<_> =
                coordinates.iter().map(|own| own[start..count.min(start + cramer::BLOCK)].to_vec()).collect();
            let entries = self.system.entries(&self.kernels, self.residues, &block);
            cramer::append(&mut values, self.pattern.solve(&self.kernels, entries, block[0].len())?, start);
        }
        values.iter_mut().for_each(|entry| entry.resize(count, 0));
        Some(values)
    }

    /// The degree of the solution at `base + t·direction`, and its last entry, which is 1 at the base. The outer `None` is
    /// for a special point, and the inner one for a degree above the bound.
    fn on_line(&self, direction: &[u64], bound: usize) -> Option<Option<(usize, Polynomial<PrimeField>)>> {
        let k = self.kernels.field();
        let points = Points::consecutive(k, k.scrambled("line"), 2 * bound + 2);
        let along = |(base, step): (&u64, &u64)| points.points().iter().map(|t| k.add(base, &k.mul(t, step))).collect();
        let vectors = self.cramer(&self.base.iter().zip(direction).map(along).collect::<Vec<_>>())?;
        let mut quotients = vec![0; points.points().len()];
        let weights = k.powers(&k.scrambled("weights"), vectors.len());
        self.kernels.combine(&mut quotients, &weights, &vectors.iter().map(Vec::as_slice).collect::<Vec<_>>());
        self.kernels.multiply(&mut quotients, &self.kernels.inverses(&vectors[vectors.len() - 1])?);

        // Cauchy's interpolation, by Euclid's algorithm.
        let mut remainders =
            [points.vanishing().to_vec(), points.interpolate(&quotients)?].map(|p| Polynomial::new(k, p));
        let mut cofactors = [Polynomial::zero(k), Polynomial::one(k)];
        while remainders[1].deg() > bound {
            let (quotient, remainder) = remainders[0].divide(&remainders[1]);
            cofactors = [cofactors[1].clone(), &cofactors[0] - quotient * &cofactors[1]];
            remainders = [remainders[1].clone(), remainder];
        }
        let (numerator, denominator) = (&remainders[1], &cofactors[1]);
        let last_entry = denominator.scale(&k.inverse(&denominator.coefficient(0))?);
        Some((denominator.deg() <= bound).then(|| (numerator.deg().max(denominator.deg()), last_entry)))
    }
}
