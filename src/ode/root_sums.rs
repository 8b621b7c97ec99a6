//! Sums over the roots of a polynomial. Their values at a point lie in the field, where those of one root do not.

use std::collections::BTreeMap;

use crate::calculus::Scope;
use crate::closed_form::Scalars;
use crate::formula::{Binder, Formula, Node, rational_polynomial};

/// A basis of the same span, in which the conjugates with numbered roots are weighted sums over the roots.
pub(super) fn in_place_of_roots<K: Scalars>(scope: &Scope<'_, K>, basis: &[Formula]) -> Vec<Formula> {
    let as_sum = |member: &Formula| {
        let [root] = &member.parts(&|part| matches!(part.node(), Node::Bound(Binder::Root(_), ..)))[..] else {
            return None;
        };
        let Node::Bound(Binder::Root(index), name, polynomial) = root.node() else { return None };
        let term = member.replace(root, &Formula::symbol(name));
        let mut conjugates = (0..rational_polynomial(&polynomial[0], name)?.deg()).map(|i| polynomial[0].root(name, i));
        let are_all_there = scope.moves(member) && conjugates.all(|root| basis.contains(&term.substitute(name, &root)));
        are_all_there
            .then(|| (&term * Formula::symbol(name).pow(*index as i64)).summed_over_roots(name, &polynomial[0]))
    };
    basis.iter().map(|member| as_sum(member).unwrap_or_else(|| member.clone())).collect()
}

/// A linear combination in which the sums over the same roots are one.
pub(super) fn combination<K: Scalars>(scope: &Scope<'_, K>, weights: &[Formula], functions: &[Formula]) -> Formula {
    let (mut terms, mut sums) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for (weight, function) in weights.iter().zip(functions) {
        match function.node() {
            Node::Bound(Binder::RootSum, name, operands) if !weight.contains(name) => {
                sums.entry((name, &operands[1])).or_default().push(weight * &operands[0]);
            }
            _ => terms.push(weight * function),
        }
    }
    let joined = |((name, polynomial), terms): ((&String, _), _)| {
        scope.tidy(&Formula::sum(terms)).summed_over_roots(name, polynomial)
    };
    Formula::sum(terms.into_iter().chain(sums.into_iter().map(joined)))
}
