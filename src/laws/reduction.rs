//! The laws of an algebra's reduction to D, S or Q, and of the solvers that go through it.

use super::algebra::over;
use super::{AnyOperator, AnyPolynomial, Violation, check, require};
use crate::control::Limits;
use crate::error::ErrorKind;
use crate::factor::{self, Factorable};
use crate::ore::{AlgebraExt, Equation, Operator, OreAlgebra, StandardForm};
use crate::poly::Polynomial;
use crate::solve::{self, PoleBound};
use crate::tower::RationalFunction;
use crate::{Field, matrix};

/// The [`StandardForm`] respects sums, products and the action on functions, and can be undone. An algebra has one
/// exactly if σ(x) has degree 1 and the generator does not commute with x; any other is refused.
///
/// # Errors
/// The violation, if there is one.
pub fn reduction<A: OreAlgebra>(algebra: &A) -> Result<(), Violation> {
    let (x, generator) = (Operator::x(algebra), Operator::generator(algebra));
    if algebra.rule().affine_twist().is_err() || &x * &generator == &generator * &x {
        let refusal = StandardForm::new(algebra).err().map(|error| error.kind());
        require!(refusal == Some(ErrorKind::Unsupported), "the algebra has no standard form, but is not refused");
        return Ok(());
    }
    let (form, k, limits) = (StandardForm::new(algebra)?, algebra.field(), &Limits::default());
    check(|(a, b, [denominator, above, below]): &(AnyOperator, AnyOperator, [AnyPolynomial; 3])| {
        let (a, b) = (a.build(algebra), over(algebra, b, denominator));
        let (first, second) = (form.operator(&a, limits)?, form.operator(&b, limits)?);
        require!(
            form.operator(&(&a + &b), limits)? == &first + &second,
            "the reduction does not respect the sum of {a} and {b}"
        );
        require!(
            form.operator(&(&a * &b), limits)? == &first * &second,
            "the reduction does not respect the product of {a} and {b}"
        );
        require!(form.restore_operator(&second, limits)? == b, "{b} reduces to {second}, and is not restored from it");
        let f = RationalFunction::ratio(above.build(k), below.build_nonzero(k));
        let image = form.restore_function(&second.apply(&form.function(&f)));
        require!(image == b.apply(&f), "{b} does not act on {f} as its reduction {second} does");
        Ok(())
    })
}

/// The operator of order 1 that annihilates a nonzero function.
fn annihilator<A: OreAlgebra>(algebra: &A, f: &RationalFunction<A::Field>) -> Operator<A> {
    Operator::first_order(algebra, &algebra.rule().act(f).over(f)).primitive()
}

fn is_in_span<K: Field>(f: &RationalFunction<K>, basis: &[RationalFunction<K>]) -> bool {
    let (numerators, _) =
        RationalFunction::over_common_denominator(f.field(), &[basis, std::slice::from_ref(f)].concat());
    let relations = matrix::relations(f.field(), &numerators);
    relations.len() == 1 && !f.field().is_zero(&relations[0][basis.len()])
}

/// A planted rational solution is always found, with and without a right side, and all that is found is a solution.
///
/// # Errors
/// The violation, if there is one.
pub fn rational_solutions<A: PoleBound>(algebra: &A) -> Result<(), Violation> {
    check(|(left, [above, below, pole]): &(AnyOperator, [AnyPolynomial; 3])| {
        let k = algebra.field();
        let planted = RationalFunction::ratio(above.build_nonzero(k), below.build_nonzero(k));
        let other = RationalFunction::ratio(Polynomial::x(k), pole.build_nonzero(k));
        let operator = left.build(algebra) * annihilator(algebra, &planted);
        let right = operator.apply(&other);
        let solutions = solve::rational(Equation::new(&operator, &right), &Limits::default())?;
        let basis = &solutions.basis;
        require!(basis.iter().all(|f| operator.apply(f).is_zero()), "{basis:?} are not all solutions of {operator}");
        require!(is_in_span(&planted, basis), "the solution {planted} of {operator} is missed");
        let particular = solutions.particular.found();
        require!(
            right.is_zero() || particular.is_some_and(|f| operator.apply(f) == right),
            "{operator} = {right} has the solution {other}, but {particular:?} is found"
        );
        Ok(())
    })
}

/// A planted right factor of order 1 is among the combinations of those that are found, which all divide. The
/// irreducible factors multiply back.
///
/// # Errors
/// The violation, if there is one.
pub fn planted_factors<A: Factorable>(algebra: &A) -> Result<(), Violation> {
    check(|(left, [constant, leading]): &(AnyOperator, [AnyPolynomial; 2])| {
        let (k, limits) = (algebra.field(), &Limits::default());
        let planted =
            Operator::new(algebra, vec![constant.build_nonzero(k), leading.build_nonzero(k).truncated(2) + 8]);
        let operator = left.build(algebra) * &planted;
        let found = factor::irreducibles(&operator, limits)?;
        let product = found.factors.iter().fold(Operator::function(algebra, &found.unit), |left, right| left * right);
        require!(product == operator, "the factors {:?} of {operator} do not multiply back", found.factors);
        require!(
            planted.ord() == 0 || found.factors.iter().any(|f| f.ord() == 1),
            "{operator} has the factor {planted}"
        );
        let first_order = factor::right_factors(&operator, limits)?;
        require!(
            first_order.iter().all(|f| operator.is_right_multiple_of(f)),
            "{first_order:?} do not all divide {operator}"
        );
        // The bare shift has no solution, and is not listed.
        let is_listed =
            planted.ord() == 1 && StandardForm::new(algebra)?.operator(&planted, limits)?.lowest_order() == 0;
        let all = first_order.iter().try_fold(Operator::one(algebra), |all, factor| all.lclm(factor, limits))?;
        require!(
            !is_listed || all.is_right_multiple_of(&planted),
            "the right factor {planted} of {operator} is missed"
        );
        Ok(())
    })
}
