//! The law kit must catch a wrong field, algebra and basis, and say so readably.

use indicial::laws::{self, Violation};
use indicial::prelude::*;
use indicial::{BigUint, Reduction};

use crate::bases::{Chebyshev, Stated, Weighted, hermite};
use crate::common::*;

type Poly = Polynomial<Rationals>;

/// Residues modulo `.0`, whose polynomial product drops a term if `.1` is set.
#[derive(Clone, Debug, PartialEq)]
struct Residues(u64, bool);

impl Field for Residues {
    type Element = u64;
    fn zero(&self) -> u64 {
        0
    }
    fn one(&self) -> u64 {
        1
    }
    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b) % self.0
    }
    fn neg(&self, a: &u64) -> u64 {
        (self.0 - a) % self.0
    }
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        a * b % self.0
    }
    fn inverse(&self, a: &u64) -> Option<u64> {
        (0..self.0).find(|b| self.mul(a, b) == 1)
    }
    fn format(&self, a: &u64) -> String {
        a.to_string()
    }
    fn characteristic(&self) -> u64 {
        self.0
    }
    fn poly_dot(&self, pairs: &[[&[u64]; 2]]) -> Vec<u64> {
        let mut product = PrimeField::new(self.0).unwrap().poly_dot(pairs);
        product[0] *= u64::from(!self.1);
        product
    }
}

#[test]
fn a_ring_with_zero_divisors_is_no_field() {
    assert_eq!(laws::axioms(&Residues(7, false)), Ok(()));
    let violation = laws::axioms(&Residues(6, false)).unwrap_err().to_string();
    assert!(
        violation.starts_with("a*(1/a) = 1 unless a = 0 fails for a = ") && violation.ends_with("b = 0, c = 0"),
        "{violation}"
    );
}

#[test]
fn a_wrong_hook_is_caught() {
    assert_eq!(laws::polynomial_hooks(&Residues(7, false)), Ok(()));
    assert!(
        laws::polynomial_hooks(&Residues(7, true)).unwrap_err().to_string().starts_with("poly_dot: wrong on 1 and 1")
    );
}

/// A shift together with the ordinary derivative.
#[derive(Clone, Debug, PartialEq)]
struct Untwisted;

impl OreAlgebra for Untwisted {
    type Field = Rationals;
    fn field(&self) -> &Rationals {
        &Rationals
    }
    fn symbol(&self) -> &str {
        "U"
    }
    fn sigma(&self, p: &Poly) -> Poly {
        S.sigma(p)
    }
    fn delta(&self, p: &Poly) -> Poly {
        p.derivative()
    }
}

#[test]
fn a_derivation_that_ignores_the_twist_is_caught() {
    let violation = laws::leibniz_rule(&Untwisted).unwrap_err().to_string();
    assert!(violation.contains("delta(a*b)") && violation.len() < 90, "{violation}");
    assert!(laws::products_compose(&Untwisted).is_err());
}

/// The powers, with D said to act as if they were divided powers.
#[derive(Clone)]
struct Misstated;

impl CompatibleBasis<Differential<Rationals>> for Misstated {
    fn element(&self, algebra: &Differential<Rationals>, n: i64) -> Option<RationalFunction<Rationals>> {
        Power.element(algebra, n)
    }
    fn x_action(&self, algebra: &Differential<Rationals>) -> Action<Rationals> {
        Power.x_action(algebra)
    }
    fn generator_action(&self, _: &Differential<Rationals>) -> Action<Rationals> {
        vec![(-1, Poly::one(&Rationals))]
    }
}

#[test]
fn a_misstated_action_is_caught() {
    assert_eq!(
        laws::stated_action(&D, &Misstated).unwrap_err().to_string(),
        "D takes P(0) = 1 to 0, but the basis states 1/x"
    );
    assert!(laws::induction_isomorphism(&D, &Misstated).is_err());
    assert!(laws::theorem_1(&D, &Misstated).is_err());
    assert!(laws::theorem_2(&D, &Misstated).is_err());
}

#[test]
fn arbitrary_operators_shrink_to_single_terms() {
    let commute = |(a, b): &(Operator<Differential<Rationals>>, Operator<Differential<Rationals>>)| {
        ensure!(a * b == b * a, "{a} {b}");
        Ok(())
    };
    assert_eq!(laws::check(commute).unwrap_err().to_string().split(' ').count(), 2);
}

fn assert_caught(outcome: Result<(), Violation>, expected: &str) {
    let violation = outcome.expect_err(expected).to_string();
    assert!(violation.contains(expected), "{violation}");
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    None,
    PrintsTheConjugate,
    PrintsWithoutBrackets,
    /// The hook of this name is wrong on inputs longer than this.
    Hook(&'static str, usize),
    ReducesTheRealPart,
    ForgetsTheImaginaryPart,
    SpecializesToTheRealPart,
    FactorsRationalPolynomialsOverQ,
    ClaimsToBeFinite,
    ClaimsAParameter,
    SplitsOffTheRealPart,
}

/// The Gaussian rationals, with one flaw.
#[derive(Clone, Debug, PartialEq)]
struct Gaussian(Extension<Rationals>, Flaw);

fn gaussian(flaw: Flaw) -> Gaussian {
    Gaussian(number_field("x^2 + 1"), flaw)
}

impl Gaussian {
    fn spoil(&self, hook: &str, length: usize, mut result: Vec<Poly>) -> Vec<Poly> {
        if matches!(self.1, Flaw::Hook(name, longest) if name == hook && length > longest) {
            result.iter_mut().take(1).for_each(|first| *first = &*first + self.one());
        }
        result
    }
}

impl Field for Gaussian {
    type Element = Poly;
    fn zero(&self) -> Poly {
        self.0.zero()
    }
    fn one(&self) -> Poly {
        self.0.one()
    }
    fn add(&self, a: &Poly, b: &Poly) -> Poly {
        a + b
    }
    fn neg(&self, a: &Poly) -> Poly {
        -a
    }
    fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        self.0.mul(a, b)
    }
    fn inverse(&self, a: &Poly) -> Option<Poly> {
        self.0.inverse(a)
    }
    fn format(&self, a: &Poly) -> String {
        match self.1 {
            Flaw::PrintsTheConjugate => a.dilate(&Rationals.integer(-1)).format("w"),
            Flaw::PrintsWithoutBrackets if a.degree() == Some(1) => format!("{}/2", (a + a).format("w")),
            _ => a.format("w"),
        }
    }
    fn generators(&self) -> Vec<(String, Poly)> {
        self.0.generators()
    }
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Poly, &'a Poly)>) -> Poly {
        let pairs: Vec<_> = pairs.collect();
        self.spoil("dot", pairs.len(), vec![self.0.dot(pairs.into_iter())]).remove(0)
    }
    fn poly_dot(&self, pairs: &[[&[Poly]; 2]]) -> Vec<Poly> {
        let shorter = pairs.iter().map(|[a, b]| a.len().min(b.len())).max().unwrap_or(0);
        self.spoil("poly_dot", shorter, self.0.poly_dot(pairs))
    }
    fn poly_div_rem(&self, a: &[Poly], b: &[Poly]) -> [Vec<Poly>; 2] {
        self.0.poly_div_rem(a, b).map(|part| self.spoil("poly_div_rem", b.len(), part))
    }
    fn poly_gcd(&self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        self.spoil("poly_gcd", a.len().min(b.len()), self.0.poly_gcd(a, b))
    }
    fn poly_shift(&self, a: &[Poly], offset: &Poly) -> Vec<Poly> {
        self.spoil("poly_shift", a.len(), self.0.poly_shift(a, offset))
    }
    fn kernel(&self, rows: &[Vec<Poly>], columns: usize) -> Vec<Vec<Poly>> {
        self.0.kernel(rows, columns).into_iter().map(|vector| self.spoil("kernel", columns, vector)).collect()
    }
    fn unroll(&self, window: &[Poly], steps: &mut dyn Iterator<Item = Vec<Poly>>) -> Vec<Poly> {
        let terms = self.0.unroll(window, steps);
        self.spoil("unroll", terms.len(), terms)
    }
    fn distant_term(&self, coefficients: &[Vec<Poly>], right: &[Poly], window: &[Poly], steps: usize) -> Option<Poly> {
        self.spoil("distant_term", steps, vec![self.0.distant_term(coefficients, right, window, steps)?]).pop()
    }
    fn reduction(&self, attempt: usize) -> Option<Reduction<Poly>> {
        let inner = Rationals.reduction(attempt).filter(|_| self.1 == Flaw::ReducesTheRealPart)?;
        Some(Reduction::new(inner.target(), move |a: &Poly| inner.apply(&a.coefficient(0))))
    }
}

impl IntegerRoots for Gaussian {
    fn components(&self, elements: &[Poly]) -> Vec<Vec<BigRational>> {
        let parts = if self.1 == Flaw::ForgetsTheImaginaryPart { 1 } else { 2 };
        (0..parts).map(|part| elements.iter().map(|a| a.coefficient(part)).collect()).collect()
    }
    fn specialize(&self, a: &Poly, _: usize) -> Option<BigRational> {
        (self.1 == Flaw::SpecializesToTheRealPart || a.degree() < Some(1)).then(|| a.coefficient(0))
    }
    fn is_purely_transcendental(&self) -> bool {
        self.1 == Flaw::ClaimsAParameter
    }
    fn parameter_fraction(&self, a: &Poly, _: &str) -> Option<[Polynomial<Self>; 2]> {
        let real = Polynomial::constant(self, self.0.embed(a.coefficient(0)));
        (self.1 == Flaw::SplitsOffTheRealPart).then(|| [real, Polynomial::one(self)])
    }
}

impl Factorization for Gaussian {
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>, Error> {
        let p = p.monic();
        if self.1 == Flaw::FactorsRationalPolynomialsOverQ && p.coefficients().iter().all(|c| c.degree() < Some(1)) {
            let factors = p.map(&Rationals, |c| c.coefficient(0)).factor()?;
            return Ok(factors.iter().map(|(f, _)| f.map(self, |c| self.0.embed(c.clone()))).collect());
        }
        Ok(p.map(&self.0, Poly::clone).factor()?.iter().map(|(f, _)| f.map(self, Poly::clone)).collect())
    }
    fn cardinality(&self) -> Option<BigUint> {
        (self.1 == Flaw::ClaimsToBeFinite).then(|| 9_u32.into())
    }
}

indicial::field_laws!(flawless, gaussian(Flaw::None), integer_roots, factorization);

#[test]
fn text_that_means_another_element_is_caught() {
    assert_caught(laws::axioms(&gaussian(Flaw::PrintsTheConjugate)), "reads back as");
    assert_caught(laws::axioms(&gaussian(Flaw::PrintsWithoutBrackets)), "format prints");
}

#[test]
fn a_hook_that_is_wrong_on_long_inputs_only_is_caught() {
    type Law = fn(&Gaussian) -> Result<(), Violation>;
    let cases: [(Law, &str, usize); 9] = [
        (laws::scalar_hooks, "dot", 128),
        (laws::polynomial_hooks, "poly_shift", 16),
        (laws::polynomial_hooks, "poly_shift", 64),
        (laws::polynomial_hooks, "poly_dot", 32),
        (laws::polynomial_hooks, "poly_div_rem", 32),
        (laws::polynomial_hooks, "poly_gcd", 32),
        (laws::linear_algebra_hooks, "kernel", 64),
        (laws::recurrence_hooks, "unroll", 128),
        (laws::recurrence_hooks, "distant_term", 32),
    ];
    for (law, hook, longest) in cases {
        assert_caught(law(&gaussian(Flaw::Hook(hook, longest))), &format!("{hook}: wrong on inputs of length"));
    }
}

#[test]
fn wrong_maps_to_other_fields_are_caught() {
    assert_caught(laws::scalar_hooks(&gaussian(Flaw::ReducesTheRealPart)), "reduction");
    assert_caught(laws::integer_roots(&gaussian(Flaw::SpecializesToTheRealPart)), "specialize");
    assert!(laws::integer_roots(&gaussian(Flaw::ForgetsTheImaginaryPart)).is_err());
}

#[test]
fn false_claims_about_parameters_are_caught() {
    assert_caught(laws::integer_roots(&gaussian(Flaw::ClaimsAParameter)), "is_purely_transcendental");
    assert_caught(laws::integer_roots(&gaussian(Flaw::SplitsOffTheRealPart)), "parameter_fraction");
}

#[test]
fn a_reducible_factor_and_a_wrong_cardinality_are_caught() {
    assert_caught(laws::factorization(&gaussian(Flaw::FactorsRationalPolynomialsOverQ)), "is not irreducible");
    assert_caught(laws::factorization(&gaussian(Flaw::ClaimsToBeFinite)), "cardinality");
}

/// A shift by 1 that drops the terms from this degree on, under this name.
#[derive(Clone, Debug, PartialEq)]
struct Forgetful(usize, &'static str);

impl OreAlgebra for Forgetful {
    type Field = Rationals;
    fn field(&self) -> &Rationals {
        &Rationals
    }
    fn symbol(&self) -> &str {
        self.1
    }
    fn sigma(&self, p: &Poly) -> Poly {
        S.sigma(&Poly::new(&Rationals, p.coefficients().iter().take(self.0).cloned().collect()))
    }
    fn delta(&self, _: &Poly) -> Poly {
        Poly::zero(&Rationals)
    }
}

#[test]
fn a_twist_that_fails_at_high_degree_and_a_taken_name_are_caught() {
    assert_eq!(laws::leibniz_rule(&Forgetful(usize::MAX, "T")), Ok(()));
    assert_caught(laws::leibniz_rule(&Forgetful(64, "T")), "sigma is not the substitution");
    assert_caught(laws::leibniz_rule(&Forgetful(usize::MAX, "x")), "a name of its own");
}

#[test]
fn elements_that_go_wrong_far_out_are_caught() {
    for first_wrong in [13, 100, -40] {
        let element = move |n: i64| {
            let is_wrong = n.signum() == i64::signum(first_wrong) && n.abs() >= first_wrong.abs();
            Some(
                Power.element(&D, n)?
                    * RationalFunction::from(Poly::from_integers(&Rationals, &[1 + i64::from(is_wrong)])),
            )
        };
        let basis = Stated::new(element, Power.x_action(&D), Power.generator_action(&D));
        assert_caught(laws::stated_action(&D, &basis), "but the basis states");
    }
    assert_eq!(laws::stated_action(&D, &hermite()), Ok(()));
}

#[test]
fn dependent_elements_and_a_crossed_boundary_are_caught() {
    assert_caught(laws::stated_action(&Weighted, &Chebyshev::reflected()), "linearly independent");
    assert_caught(laws::stated_action(&Weighted, &Chebyshev::one_sided()), "x takes P(0) = 1 to x");
}
