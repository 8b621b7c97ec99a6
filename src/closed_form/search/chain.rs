//! D'Alembertian solutions, by reduction of order (Abramov and Petkovšek; Abramov and Zima for right sides).
//!
//! The operator is `M·Lₛ·…·L₁`, where each stage `Lᵢ` is spanned by hypergeometric terms and `M` has none. A stage
//! holds all the conjugates of its terms, so every factor stays over the field.

use std::cell::OnceCell;

use crate::closed_form::terms::{Lattice, Monomial, Nested, Piece, Scalars, Term, Traces, coordinates};
use crate::error::Result;
use crate::factor::algebraic_right_factors;
use crate::field::{Field, FieldExt};
use crate::matrix::fraction_free;
use crate::ore::{Equation, Operator, Standard};
use crate::poly::Polynomial;
use crate::solve;
use crate::tower::{Extension, RationalFunction};

pub(super) struct Chain<K: Field> {
    lattice: Lattice<K>,
    operator: Operator<Standard<K>>,
    stages: Vec<Stage<K>>,
    pub(super) rest: Operator<Standard<K>>,
    /// Whether the rest is proved to have no hypergeometric solution.
    pub(super) is_exhaustive: bool,
}

/// The monic operator whose solutions are spanned by some terms and their conjugates.
struct Stage<K: Field> {
    terms: Vec<Piece<K>>,
    /// For each term `h`, the `g` that makes the sum of the `h(n)·Σ g(k)·z(k)` over `k < n` a solution for the right
    /// side `z`.
    duals: OnceCell<Vec<Piece<K>>>,
}

/// Solutions over K, and the one piece whose conjugates span them, if there is such a piece.
type Set<K> = (Vec<Traces<K>>, Option<Piece<K>>);

fn only_term<K: Field>(piece: &Piece<K>) -> &Term<Extension<K>> {
    &piece.monomials[0].term
}

/// The first relation among the columns.
pub(super) fn first_relation<K: Field>(k: &K, rows: &[Vec<RationalFunction<K>>], columns: usize) -> Vec<Polynomial<K>> {
    let rows = rows.iter().map(|row| RationalFunction::over_common_denominator(k, row).0).collect();
    fraction_free::first_relation(k, rows, columns)
}

/// A basis of the span of the hypergeometric solutions, one of each set of conjugates, and whether none is missing.
fn hypergeometric<K: Scalars>(lattice: &Lattice<K>, operator: &Operator<Standard<K>>) -> Result<(Vec<Piece<K>>, bool)> {
    let operator = operator.primitive();
    let mut terms = Vec::new();
    if !operator.numerators().iter().all(Polynomial::is_constant) {
        let found = algebraic_right_factors(&operator, &lattice.limits)?;
        for factor in &found.factors {
            let extended = lattice.extend(factor.field());
            terms.push(Nested::of(&extended, Term::with_ratio(&extended, &-factor.coefficient(0))?, &[]));
        }
        return Ok((terms, found.complete));
    }
    let k = lattice.field();
    let ground = Extension::trivial(lattice.field());
    let characteristic = Polynomial::new(k, operator.numerators().iter().map(|c| c.coefficient(0)).collect());
    for (p, count) in characteristic.factor()? {
        let field = if p.deg() == 1 { ground.clone() } else { ground.sibling(&p) };
        let root = Polynomial::x(k).remainder(&p);
        let extended = lattice.extend(&field);
        let power = Term::with_ratio(&extended, &RationalFunction::constant(&field, root))?;
        // For Q the index itself is no rational function, and comes as a sum in a later stage.
        for degree in 0..if lattice.q().is_some() { 1 } else { count as i64 } {
            let multiple = &power.rational * RationalFunction::x(&field).signed_pow(degree);
            terms.push(Nested::of(&extended, power.with_rational(multiple), &[]));
        }
    }
    Ok((terms, true))
}

impl<K: Scalars> Stage<K> {
    fn order(&self) -> usize {
        self.terms.iter().map(|term| term.field().degree()).sum()
    }

    /// For a term `h`, the `h(n + j)/h(n)` from `j = 0` to the order.
    fn quotients(&self, piece: &Piece<K>) -> impl Iterator<Item = RationalFunction<Extension<K>>> {
        let term = only_term(piece);
        (0..=self.order() as i64).map(|j| term.shifted(&piece.lattice, j).rational.over(&term.rational))
    }

    fn operator(&self, lattice: &Lattice<K>) -> Result<Operator<Standard<K>>> {
        let mut rows = Vec::new();
        for piece in &self.terms {
            let columns = self.quotients(piece).map(|f| coordinates(&f)).collect::<Result<Vec<_>>>()?;
            rows.extend(crate::matrix::transpose(&columns, piece.field().degree()));
        }
        Ok(Operator::new(&lattice.algebra, first_relation(lattice.field(), &rows, self.order() + 1)).monic())
    }

    /// The sum of the `h(n + j)·g(n)` must be 1 for `j` equal to the order, and 0 for the other `j` from 1 on. That
    /// is a linear system for the coordinates of the rational functions `h·g`.
    fn find_duals(&self, k: &K) -> Result<Vec<Piece<K>>> {
        let mut rows = vec![Vec::new(); self.order()];
        for piece in &self.terms {
            let field = piece.field();
            let degree = piece.field().degree();
            let traces: Vec<_> = field.powers(&field.generator(), 2 * degree).iter().map(|c| field.trace(c)).collect();
            for (row, quotient) in rows.iter_mut().zip(self.quotients(piece).skip(1)) {
                let parts = coordinates(&quotient)?;
                let trace = |power: usize| parts.iter().zip(&traces[power..]).map(|(part, trace)| part.scale(trace));
                row.extend((0..degree).map(|power| RationalFunction::sum(k, trace(power))));
            }
        }
        for (row, j) in rows.iter_mut().zip(1..) {
            row.push(RationalFunction::constant(k, k.integer(-i64::from(j == self.order()))));
        }
        let mut solution = first_relation(k, &rows, self.order() + 1);
        let denominator = solution.remove(self.order());
        let mut duals = Vec::new();
        for piece in &self.terms {
            let field = piece.field();
            let own = crate::tower::nested::transpose(k, &solution.drain(..field.degree()).collect::<Vec<_>>());
            let product = RationalFunction::ratio(Polynomial::new(field, own), field.embed_polynomial(&denominator));
            duals.push(Nested::of(&piece.lattice, only_term(piece).inverse(&piece.lattice)?, &[]).scaled(&product));
        }
        Ok(duals)
    }

    /// A solution for a right side, by variation of constants.
    fn invert(&self, right: &Traces<K>) -> Result<Traces<K>> {
        if self.duals.get().is_none() {
            let _ = self.duals.set(self.find_duals(right.lattice.field())?);
        }
        // The sum up to `n` differs from that below `n` by the `h·g·z`, which are taken off again.
        let vary = |z: &Piece<K>, pair: &[Piece<K>]| {
            let summand = z.times_term(only_term(&pair[1]))?;
            let mut sum = summand.sum()?;
            sum.subtract(&summand);
            sum.times_term(only_term(&pair[0]))
        };
        let mut solution = Traces::zero(&right.lattice);
        for (term, dual) in self.terms.iter().zip(self.duals.get().into_iter().flatten()) {
            solution.add(right.paired(&[term.clone(), dual.clone()], &vary)?);
        }
        Ok(solution)
    }
}

/// Solves for each monomial of the right side with a rational multiple of it, the deepest first. Returns that part of
/// a solution, and the monomials for which there is no such multiple.
fn descend<K: Scalars>(operator: &Operator<Standard<K>>, right: &Traces<K>) -> Result<[Traces<K>; 2]> {
    let mut solution = Traces::zero(&right.lattice);
    let mut stuck = Traces::zero(&right.lattice);
    for piece in &right.pieces {
        let lattice = &piece.lattice;
        let field = piece.field();
        let mut left = piece.clone();
        let coefficients: Vec<_> =
            operator.coefficients().iter().map(|c| c.map(|p| field.embed_polynomial(p))).collect();
        while let Some(Monomial { term, word }) = left.pop_deepest() {
            let kernel = term.with_rational(RationalFunction::one(field));
            let twisted: Vec<_> =
                coefficients.iter().zip(0..).map(|(c, i)| c * kernel.shifted(lattice, i).rational).collect();
            let equation =
                Equation::new(&Operator::from_rational_functions(&lattice.algebra, &twisted), &term.rational);
            let Some(multiple) = solve::rational(equation, &lattice.limits)?.particular.found().cloned() else {
                stuck.push(Nested::of(lattice, term, &word));
                continue;
            };
            let part = Nested::of(lattice, term.with_rational(multiple), &word);
            left.push(Monomial { term, word });
            left.subtract(&part.image(&coefficients)?);
            solution.push(part);
        }
    }
    Ok([solution, stuck])
}

impl<K: Scalars> Chain<K> {
    /// For an operator whose first coefficient is nonzero.
    pub(super) fn new(lattice: &Lattice<K>, operator: &Operator<Standard<K>>) -> Result<Self> {
        let mut stages = Vec::new();
        let mut rest = operator.clone();
        let mut is_exhaustive = true;
        while rest.ord() > 0 {
            let (terms, is_complete) = hypergeometric(lattice, &rest)?;
            if terms.is_empty() {
                is_exhaustive = is_complete;
                break;
            }
            let stage = Stage { terms, duals: OnceCell::new() };
            rest = match stage.order() == rest.ord() {
                true => Operator::function(&lattice.algebra, &rest.leading_coefficient()),
                false => rest.right_divide(&stage.operator(lattice)?, &lattice.limits)?.quotient,
            };
            stages.push(stage);
        }
        Ok(Self { lattice: lattice.clone(), operator: operator.clone(), stages, rest, is_exhaustive })
    }

    /// The hypergeometric solutions, one of each set of conjugates.
    pub(super) fn terms(&self) -> impl Iterator<Item = &Piece<K>> {
        self.stages.iter().take(1).flat_map(|stage| &stage.terms)
    }

    /// The solution that the first `count` stages take to a sequence.
    fn through(&self, count: usize, image: Traces<K>) -> Result<Traces<K>> {
        self.stages[..count].iter().rev().try_fold(image, |right, stage| stage.invert(&right))
    }

    /// A basis over K of the d'Alembertian solutions, in sets.
    pub(super) fn basis(&self) -> Result<Vec<Set<K>>> {
        let mut sets = Vec::new();
        for (depth, term) in
            self.stages.iter().enumerate().flat_map(|(i, stage)| stage.terms.iter().map(move |t| (i, t)))
        {
            let field = term.field();
            let multiples = |piece: &Piece<K>| -> Vec<_> {
                let powers = field.powers(&field.generator(), field.degree()).into_iter();
                powers.map(|c| Traces::of(&self.lattice, piece.scaled(&RationalFunction::constant(field, c)))).collect()
            };
            let first = self.through(depth, Traces::of(&self.lattice, term.clone()))?;
            let is_over_field = |stage: &Stage<K>| stage.terms.iter().all(|own| own.field().degree() == 1);
            sets.push(match &first.pieces[..] {
                [piece] if self.stages[..depth].iter().all(is_over_field) => (multiples(piece), Some(piece.clone())),
                _ => {
                    let others = multiples(term).into_iter().skip(1).map(|image| self.through(depth, image));
                    (std::iter::once(Ok(first)).chain(others).collect::<Result<_>>()?, None)
                }
            });
        }
        Ok(sets)
    }

    /// A d'Alembertian solution for a right side, if there is one. The rest has no hypergeometric solution, so its
    /// solution can hold only the terms and sums of its right side.
    pub(super) fn particular(&self, right: &Traces<K>) -> Result<Option<Traces<K>>> {
        let [mut solution, stuck] = descend(&self.operator, right)?;
        if !stuck.pieces.is_empty() {
            let [image, unsolved] = descend(&self.rest, &stuck)?;
            if !unsolved.pieces.is_empty() {
                return Ok(None);
            }
            solution.add(self.through(self.stages.len(), image)?);
        }
        Ok(Some(solution))
    }
}
