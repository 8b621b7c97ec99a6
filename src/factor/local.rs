//! The generalized exponents that a first-order factor can have: those over the field, without ramification.

use num_traits::Signed;

use super::search::{Branching, least_of_classes};
use crate::control::Limits;
use crate::error::Result;
use crate::field::Field;
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::polygon::ExponentialPart;
use crate::polygon::{self, Branch, Edge, Explorer, Local};

/// The least root in each class of roots that differ by integers.
pub(super) fn least_exponents<K: IntegerRoots + Factorization>(
    indicial: &Polynomial<K>,
    branching: &mut Branching<K>,
) -> Result<Vec<K::Element>> {
    let k = indicial.field();
    // Integer roots are cheap to find even over a large extension, and they are usually all there is.
    let (mut rest, mut roots) = (indicial.clone(), Vec::new());
    for root in indicial.integer_roots()?.iter().map(|root| k.big_integer(root)) {
        let count;
        (count, rest) = rest.remove_factor(&Polynomial::with_root(k, &root));
        roots.push((root, count));
    }
    let factors = if rest.is_constant() { Vec::new() } else { rest.factor()? };
    let degrees: Vec<_> = factors.iter().map(|(factor, _)| factor.deg()).collect();
    // A factor that shares its degree with another could be a shift of it.
    roots.extend(
        branching.split_off(factors, |factor, count| {
            count == 1 && degrees.iter().filter(|&&d| d == factor.deg()).count() == 1
        }),
    );
    let classes = least_of_classes(roots, |a, b| Ok(k.to_integer(&k.sub(b, a)).map(|steps| steps.is_positive())))?;
    branching.has_multiple |= classes.iter().any(|(_, is_simple)| !is_simple);
    Ok(classes.into_iter().map(|(least, _)| least).collect())
}

/// An exponential part, and a power of the local variable.
pub(super) type Exponent<K> = (ExponentialPart<K>, <K as Field>::Element);

/// The exponents over the field, with the least power of each class. Roots outside the field go to `branching`.
pub(super) fn exponents_in_field<K: IntegerRoots + Factorization>(
    local: Local<K>,
    branching: &mut Branching<K>,
    limits: &Limits,
) -> Result<Vec<Exponent<K>>> {
    let mut explorer = InField { branching, limits, found: Vec::new() };
    polygon::walk(local, &mut explorer)?;
    Ok(explorer.found)
}

struct InField<'a, K: Field> {
    branching: &'a mut Branching<K>,
    limits: &'a Limits,
    found: Vec<Exponent<K>>,
}

impl<K: IntegerRoots + Factorization> Explorer<K> for InField<'_, K> {
    fn continuations(&mut self, branch: &Branch<K>, edge: &Edge<K>) -> Result<Vec<Branch<K>>> {
        if !edge.slope.is_integer() {
            return Ok(Vec::new());
        }
        let roots =
            self.branching.split_off(branch.characteristic(edge, self.limits)?.factor()?, |_, count| count == 1);
        Ok(roots.iter().map(|(root, count)| branch.follow(edge, root, *count)).collect())
    }

    fn arrive(&mut self, branch: &Branch<K>, indicial: &Polynomial<K>) -> Result<()> {
        let powers = least_exponents(indicial, self.branching)?;
        self.found.extend(powers.into_iter().map(|power| (branch.part.clone(), power)));
        Ok(())
    }
}
