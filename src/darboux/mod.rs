//! Darboux polynomials of planar vector fields: the polynomials `F` with `P·Fₓ + Q·Fᵧ = A·F`.

mod astrelin;
mod classification;
mod cofactors;
mod extactic;
mod flow;
mod integrals;
#[cfg(feature = "job")]
mod portrait;
mod search;

pub use classification::{Case, Classification, Direction};
#[cfg(feature = "job")]
pub use portrait::Window;

use num_bigint::BigInt;

use self::search::{Found, Leftovers};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::sorting::sort_by_key;
use crate::tower::{Bivariate, Extension};

/// The degree up to which a field outside Astrelin's class is searched, unless another is asked for.
pub const DEFAULT_DEGREE: usize = 4;

/// The field `P·∂/∂x + Q·∂/∂y`, whose orbits solve `dy/dx = Q/P`.
///
/// # Example: find the invariant lines of a predator and prey model
///
/// ```
/// use indicial::darboux::VectorField;
/// use indicial::{Bivariate, Limits, Rationals};
///
/// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
/// let predator_and_prey = VectorField::new(&x - &x * &y, &x * &y - &y)?;
/// let found = predator_and_prey.invariant_curves(Some(3), &Limits::default())?;
/// assert_eq!(found.curves.iter().map(|curve| curve.polynomial.to_string()).collect::<Vec<_>>(), ["x", "y"]);
/// assert!(!found.complete && found.integrating_factor.is_some());
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct VectorField<K: Field> {
    p: Bivariate<K>,
    q: Bivariate<K>,
}

/// An irreducible Darboux polynomial with its cofactor.
///
/// # Example: read a curve and its cofactor
///
/// ```
/// use indicial::darboux::{Curve, VectorField};
/// use indicial::{Bivariate, Limits, Rationals};
///
/// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
/// let spiral = VectorField::new(&x + &y, &y - &x)?;
/// let Curve { polynomial, cofactor, .. } = &spiral.invariant_curves(None, &Limits::default())?.curves[0];
/// assert_eq!((polynomial.to_string(), cofactor.to_string()), ("x^2 + y^2".into(), "2".into()));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve<K: Field> {
    /// `F`.
    pub polynomial: Bivariate<K>,
    /// `A`.
    pub cofactor: Bivariate<K>,
}

/// The invariant algebraic curves of a field, and the integrals that they give.
///
/// # Example: get the first integral of a saddle
///
/// ```
/// use indicial::darboux::VectorField;
/// use indicial::{Bivariate, Limits, Rationals};
///
/// let saddle = VectorField::new(Bivariate::x(&Rationals), -Bivariate::y(&Rationals))?;
/// let found = saddle.invariant_curves(None, &Limits::default())?;
/// assert_eq!(found.rational_integral.map(|[above, below]| format!("{above} / {below}")), Some("x*y / 1".into()));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curves<K: Field> {
    /// Each was checked by exact division.
    pub curves: Vec<Curve<K>>,
    /// Whether it is proved that there are no others, of any degree.
    pub complete: bool,
    /// The degree up to which the search went; `None` if Astrelin's algorithm needed no bound.
    pub searched_degree: Option<usize>,
    /// The degree up to which it is proved that there are no others. Between it and `searched_degree`, a search
    /// modulo a prime found none, and the proof was more effort than the limit allows. `None` if there was no
    /// search, or there is a rational integral.
    pub proved_degree: Option<usize>,
    /// The numerator and the denominator of a rational first integral. Each of its level sets is then invariant.
    pub rational_integral: Option<[Bivariate<K>; 2]>,
    /// Curves with integer exponents whose product is a rational first integral. It is given instead of
    /// `rational_integral` if multiplying it out would pass a limit.
    pub factored_integral: Option<Vec<(Bivariate<K>, BigInt)>>,
    /// Exponents, one for each curve, for which the product of the curves is a first integral.
    pub first_integral: Option<Vec<K::Element>>,
    /// Exponents for which that product is an integrating factor.
    pub integrating_factor: Option<Vec<K::Element>>,
}

impl<K: Field> Curves<K> {
    /// Whether there is a rational first integral, if that is known.
    ///
    /// # Example: prove that a spiral has no rational first integral
    ///
    /// ```
    /// use indicial::darboux::VectorField;
    /// use indicial::{Bivariate, Limits, Rationals};
    ///
    /// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
    /// let found = VectorField::new(-&x - &y, &x - &y)?.invariant_curves(None, &Limits::default())?;
    /// assert_eq!(found.has_rational_integral(), Some(false));
    /// # Ok::<(), indicial::Error>(())
    /// ```
    pub fn has_rational_integral(&self) -> Option<bool> {
        let is_found = self.rational_integral.is_some() || self.factored_integral.is_some();
        if is_found { Some(true) } else { self.complete.then_some(false) }
    }
}

impl<K: Field> VectorField<K> {
    /// The field with these components.
    ///
    /// # Errors
    /// If both are zero.
    pub fn new(p: Bivariate<K>, q: Bivariate<K>) -> Result<Self> {
        if p.is_zero() && q.is_zero() {
            return Err(Error::undefined("the vector field is zero, so every polynomial is a Darboux polynomial"));
        }
        Ok(Self { p, q })
    }

    /// `P` and `Q`.
    pub fn components(&self) -> [&Bivariate<K>; 2] {
        [&self.p, &self.q]
    }

    /// `P·Fₓ + Q·Fᵧ`.
    ///
    /// # Example: check that the energy of an oscillator is conserved
    ///
    /// ```
    /// use indicial::darboux::VectorField;
    /// use indicial::{Bivariate, Rationals};
    ///
    /// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
    /// let oscillator = VectorField::new(y.clone(), -&x)?;
    /// assert!(oscillator.apply(&(x.pow(2) + y.pow(2))).is_zero());
    /// # Ok::<(), indicial::Error>(())
    /// ```
    pub fn apply(&self, f: &Bivariate<K>) -> Bivariate<K> {
        let [by_x, by_y] = f.gradient();
        &self.p * by_x + &self.q * by_y
    }

    /// The cofactor of `f`, if that is a nonzero Darboux polynomial.
    ///
    /// # Example: test whether a given curve is invariant
    ///
    /// ```
    /// use indicial::darboux::VectorField;
    /// use indicial::{Bivariate, Rationals};
    ///
    /// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
    /// let node = VectorField::new(x.clone(), &y + &y)?;
    /// assert_eq!(node.cofactor(&(&y - x.pow(2))).map(|cofactor| cofactor.to_string()), Some("2".into()));
    /// assert_eq!(node.cofactor(&(&y - &x)), None);
    /// # Ok::<(), indicial::Error>(())
    /// ```
    pub fn cofactor(&self, f: &Bivariate<K>) -> Option<Bivariate<K>> {
        if f.is_zero() { None } else { self.apply(f).exact_quotient(f) }
    }

    fn field(&self) -> &K {
        self.p.field()
    }

    fn degree(&self) -> usize {
        self.p.deg().max(self.q.deg())
    }

    fn map<F: Field>(&self, f: impl Fn(&Bivariate<K>) -> Bivariate<F>) -> VectorField<F> {
        VectorField { p: f(&self.p), q: f(&self.q) }
    }

    fn over(&self, field: &Extension<K>) -> VectorField<Extension<K>> {
        self.map(|f| f.map(field, |c| field.embed(c.clone())))
    }

    /// The common factor of the components, and the field without it.
    fn reduced(&self) -> (Bivariate<K>, Self) {
        let common = self.p.gcd(&self.q);
        let reduced = self.map(|f| f.exact_quotient(&common).expect("a gcd divides"));
        (common, reduced)
    }

    /// The multiple without fractions and common scalar factors. It has the same curves.
    fn primitive(&self) -> Self {
        let k = self.field();
        let content = Polynomial::make_jointly_primitive(k, &mut [self.p.rows(), self.q.rows()].concat());
        self.map(|f| f.scale(&k.reciprocal(&content)))
    }

    /// The field in the coordinates `x - c·y` and `y`.
    fn sheared(&self, c: &K::Element) -> Self {
        let moved = self.map(|f| shear(f, c));
        Self { p: moved.p - moved.q.scale(c), q: moved.q }
    }

    fn checked(&self, polynomial: &Bivariate<K>) -> Option<Curve<K>> {
        let polynomial = polynomial.primitive();
        Some(Curve { cofactor: self.cofactor(&polynomial)?, polynomial })
    }
}

/// What a method has found.
struct Survey<K: Field> {
    found: Found<K>,
    leftovers: Option<Leftovers<K>>,
    searched: Option<usize>,
    /// Whether there are no other curves of any degree, unless these give a rational integral.
    is_exhaustive: bool,
}

/// `f(x + c·y, y)`.
fn shear<K: Field>(f: &Bivariate<K>, c: &K::Element) -> Bivariate<K> {
    let (k, y) = (f.field(), Bivariate::y(f.field()));
    if k.is_zero(c) { f.clone() } else { f.substitute(&(Bivariate::x(k) + y.scale(c)), &y) }
}

impl<K: IntegerRoots + Factorization> VectorField<K> {
    /// The Darboux polynomials that are irreducible over the field.
    ///
    /// Without a `degree`, a field in Astrelin's class gets all of them. Otherwise the search goes up to `degree`, or
    /// to [`DEFAULT_DEGREE`]. Those known without a search are listed whatever their degree.
    ///
    /// # Example: find a limit cycle
    ///
    /// ```
    /// use indicial::darboux::VectorField;
    /// use indicial::{Bivariate, Limits, Rationals};
    ///
    /// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
    /// let square = x.pow(2) + y.pow(2);
    /// let field = VectorField::new(&x - &y - &x * &square, &x + &y - &y * &square)?;
    /// let found = field.invariant_curves(Some(2), &Limits::default())?;
    /// assert_eq!(found.curves[1].polynomial.to_string(), "x^2 + y^2 - 1");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn invariant_curves(&self, degree: Option<usize>, limits: &Limits) -> Result<Curves<K>> {
        Ok(self.find(degree, false, limits)?.0)
    }

    /// The search of a field with coprime components. With `absolute`, it also gives the points that lie on no curve.
    fn search(&self, degree: usize, absolute: bool, limits: &Limits) -> Result<(Found<K>, Option<Leftovers<K>>)> {
        let known = match cofactors::up_to(self, degree, limits)? {
            Some(found) if !absolute => return Ok((found, None)),
            found => found.map(|found| found.curves).unwrap_or_default(),
        };
        let contacts = |field: &_, x, degree, known: &_| extactic::contacts(field, x, degree, known, limits);
        search::up_to(self, degree, &known, &contacts).map(|(found, leftovers)| (found, Some(leftovers)))
    }

    /// The curves of a field with coprime components, by the method that suits it.
    fn survey(&self, degree: Option<usize>, absolute: bool, limits: &Limits) -> Result<Survey<K>> {
        let classification = self.classify(limits)?;
        let in_class = classification.is_in_class();
        // In the class, no curve has a higher degree. A linear field without a rational integral has only lines, or
        // pairs of conjugate lines.
        let greatest = if self.degree() <= 1 { Some(2) } else { in_class.then_some(self.degree() + 1) };
        let least = if self.degree() <= 1 { 2 } else { 0 };
        let searched = (degree.is_some() || !in_class).then(|| degree.unwrap_or(DEFAULT_DEGREE).max(least));
        if let Some(bound) = searched {
            let needed = if in_class { bound.min(self.degree() + 1) } else { bound };
            // Once all the curves over the field are known, their factors are all the others.
            let absolute = absolute && greatest.is_none_or(|greatest| needed < greatest);
            let (mut found, leftovers) = self.search(needed, absolute, limits)?;
            let is_exhaustive = greatest.is_some_and(|greatest| found.proved >= greatest);
            if is_exhaustive {
                found.proved = bound;
            }
            if is_exhaustive || !in_class || bound <= self.degree() {
                return Ok(Survey { found, leftovers, searched, is_exhaustive });
            }
        }
        let curves = astrelin::polynomials(self, &classification, limits)?;
        let found = Found { curves, integral: None, proved: searched.unwrap_or(0) };
        Ok(Survey { found, leftovers: None, searched, is_exhaustive: true })
    }

    /// The curves, and the search's points that lie on none of them.
    fn find(
        &self,
        degree: Option<usize>,
        absolute: bool,
        limits: &Limits,
    ) -> Result<(Curves<K>, Option<Leftovers<K>>)> {
        let k = self.field();
        let (common, reduced) = self.reduced();
        let hamiltonian = integrals::hamiltonian(&reduced).or_else(|| integrals::hamiltonian(self));
        let Survey { found, leftovers, searched, is_exhaustive } = match reduced.survey(degree, absolute, limits) {
            Err(error) if error.is_limit() && hamiltonian.is_some() => {
                let found = Found { curves: Vec::new(), integral: None, proved: 0 };
                Survey { found, leftovers: None, searched: Some(0), is_exhaustive: false }
            }
            survey => survey?,
        };
        let integral = found.integral.or(hamiltonian.map(|h| [h, Bivariate::constant(k, k.one())]));
        let mut polynomials = found.curves;
        for reducible in [&common].into_iter().chain(integral.iter().flatten()) {
            polynomials.extend(reducible.factor()?.into_iter().map(|(factor, _)| factor));
        }
        let mut curves: Vec<_> = polynomials.iter().filter_map(|polynomial| self.checked(polynomial)).collect();
        sort_by_key(&mut curves, |curve| (curve.polynomial.deg(), curve.polynomial.to_string()));
        curves.dedup();
        let powers = if integral.is_none() { integrals::rational(&curves) } else { None };
        let is_finite = integral.is_none() && powers.is_none();
        let integral = integral.or_else(|| integrals::multiplied_out(k, powers.as_ref()?, limits));
        let cofactors: Vec<_> = curves.iter().map(|curve| curve.cofactor.clone()).collect();
        let [first_integral, integrating_factor] = integrals::exponents(self, &cofactors);
        let curves = Curves {
            curves,
            complete: is_exhaustive && is_finite,
            searched_degree: searched,
            proved_degree: searched.filter(|_| is_finite).map(|_| found.proved),
            factored_integral: powers.filter(|_| integral.is_none()),
            rational_integral: integral,
            first_integral,
            integrating_factor,
        };
        Ok((curves, leftovers))
    }

    /// As [`invariant_curves`](Self::invariant_curves), but irreducible over the algebraic closure.
    ///
    /// Each curve is over the field that its coefficients generate, and stands for all its conjugates. So does its
    /// exponent in an integral.
    ///
    /// # Example: find the complex lines x ± i·y through a focus
    ///
    /// ```
    /// use indicial::darboux::VectorField;
    /// use indicial::{Bivariate, Limits, Rationals};
    ///
    /// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
    /// let found = VectorField::new(&x + &y, &y - &x)?.algebraic_curves(None, &Limits::default())?;
    /// let line = &found.curves[0].polynomial;
    /// assert_eq!(line.to_string(), "x + alpha*y");
    /// assert_eq!(line.field().minimal_polynomial().format("alpha"), "alpha^2 + 1");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn algebraic_curves(&self, degree: Option<usize>, limits: &Limits) -> Result<Curves<Extension<K>>> {
        let (found, leftovers) = self.find(degree, true, limits)?;
        let mut polynomials =
            found.curves.iter().map(|curve| flow::absolute_factor(&curve.polynomial)).collect::<Result<Vec<_>>>()?;
        polynomials.extend(leftovers.into_iter().flat_map(Leftovers::absolute_curves));
        let mut curves = Vec::new();
        for polynomial in polynomials {
            let (field, rows) = polynomial
                .field()
                .descend(polynomial.scale(&polynomial.field().reciprocal(polynomial.terms()[0].1)).rows());
            curves.extend(
                self.over(&field).checked(&Bivariate::new(&field, rows)).filter(|curve| !curves.contains(curve)),
            );
        }
        let [first_integral, integrating_factor] = integrals::algebraic_exponents(self, &curves);
        let base = Extension::trivial(self.field());
        let embed = |f: Bivariate<K>| f.map(&base, |c| base.embed(c.clone()));
        let factored_integral =
            found.factored_integral.map(|powers| powers.into_iter().map(|(f, power)| (embed(f), power)).collect());
        Ok(Curves {
            curves,
            complete: found.complete,
            searched_degree: found.searched_degree,
            proved_degree: found.proved_degree,
            rational_integral: found.rational_integral.map(|parts| parts.map(embed)),
            factored_integral,
            first_integral,
            integrating_factor,
        })
    }
}
