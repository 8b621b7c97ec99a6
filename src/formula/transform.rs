//! Walking, substituting into and multiplying out formulas.

use std::collections::{BTreeMap, BTreeSet};

use super::{Binder, Constant, Formula, Function, Node};

/// A power of a sum, or a range, that would have more terms is not written out.
const MOST_TERMS: usize = 2_000;
/// Nor is an orthogonal polynomial of a higher degree.
const HIGHEST_DEGREE: i64 = 40;

impl Formula {
    /// The formulas right below the top of the tree.
    pub fn operands(&self) -> Vec<&Self> {
        match self.node() {
            Node::Number(_) | Node::Constant(_) | Node::Symbol(_) => Vec::new(),
            Node::Power(base, exponent) => vec![base, exponent],
            Node::Sum(all) | Node::Product(all) | Node::Call(_, all) | Node::Bound(_, _, all) => all.iter().collect(),
        }
    }

    /// The formula with the image of each [operand](Self::operands) in its place, in normal form again.
    #[must_use]
    pub fn map(&self, image: &mut dyn FnMut(&Self) -> Self) -> Self {
        let old = self.operands();
        let new: Vec<_> = old.iter().map(|operand| image(operand)).collect();
        match self.node() {
            _ if old.into_iter().eq(&new) => self.clone(),
            Node::Power(..) => new[0].pow(&new[1]),
            Node::Sum(_) => Self::sum(new),
            Node::Product(_) => Self::product(new),
            Node::Call(function, _) => function.clone().of(new),
            Node::Bound(binder, name, _) => binder.over(name, new),
            Node::Number(_) | Node::Constant(_) | Node::Symbol(_) => self.clone(),
        }
    }

    /// Whether this formula or any part of it passes the test.
    pub fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.any(test))
    }

    /// The distinct parts that pass the test, the inner ones first.
    pub(crate) fn parts(&self, test: &dyn Fn(&Self) -> bool) -> Vec<Self> {
        let mut found = Vec::new();
        let inner = self.operands().into_iter().flat_map(|operand| operand.parts(test));
        for part in inner.chain(test(self).then(|| self.clone())) {
            if !found.contains(&part) {
                found.push(part);
            }
        }
        found
    }

    /// The formula with the `image` of each part that has one, the inner ones first.
    pub(crate) fn rewritten(&self, image: &dyn Fn(&Self) -> Option<Self>) -> Self {
        let inner = self.map(&mut |operand| operand.rewritten(image));
        image(&inner).unwrap_or(inner)
    }

    /// The product of the factors without the variable, and that of the others.
    pub(crate) fn split_constant(&self, variable: &str) -> [Self; 2] {
        let (moving, fixed): (Vec<_>, Vec<_>) = self.factors().iter().cloned().partition(|f| f.contains(variable));
        [Self::product(fixed), Self::product(moving)]
    }

    /// The operands in which `name` is not bound by this node.
    fn operands_free_for(&self, name: &str) -> Vec<&Self> {
        match self.node() {
            Node::Bound(binder, bound, operands) if bound == name => operands[binder.scope()..].iter().collect(),
            _ => self.operands(),
        }
    }

    /// Whether the symbol occurs free.
    pub fn contains(&self, name: &str) -> bool {
        match self.node() {
            Node::Symbol(own) => own == name,
            _ => self.operands_free_for(name).iter().any(|operand| operand.contains(name)),
        }
    }

    /// The symbols that occur free, sorted.
    pub fn symbols(&self) -> Vec<String> {
        let mut names = BTreeSet::new();
        self.collect_names(&mut names);
        names.into_iter().filter(|name| self.contains(name)).collect()
    }

    fn collect_names(&self, names: &mut BTreeSet<String>) {
        if let Node::Symbol(name) = self.node() {
            names.insert(name.clone());
        }
        self.operands().iter().for_each(|operand| operand.collect_names(names));
    }

    /// The formula with a value in place of a symbol. A bound name that would capture a symbol of the value is changed.
    #[must_use]
    pub fn substitute(&self, name: &str, value: &Self) -> Self {
        match self.node() {
            Node::Symbol(own) if own == name => value.clone(),
            Node::Bound(..) if !self.contains(name) => self.clone(),
            Node::Bound(binder, bound, operands) => {
                let (scoped, free) = operands.split_at(binder.scope());
                let is_reached = bound != name && scoped.iter().any(|operand| operand.contains(name));
                let is_taken = |new: &str| value.contains(new) || scoped.iter().any(|operand| operand.contains(new));
                let new =
                    if is_reached && value.contains(bound) { fresh_name(&[bound], &is_taken) } else { bound.clone() };
                let inner = |operand: &Self| match is_reached {
                    true => operand.substitute(bound, &Self::symbol(&new)).substitute(name, value),
                    false => operand.clone(),
                };
                let outer = free.iter().map(|operand| operand.substitute(name, value));
                binder.over(&new, scoped.iter().map(inner).chain(outer).collect())
            }
            _ => self.map(&mut |operand| operand.substitute(name, value)),
        }
    }

    /// The formula with a constant in place of each symbol that is a name for it.
    pub(crate) fn with_constant(&self, is_name: fn(&str) -> bool, constant: Constant) -> Self {
        let names = self.symbols().into_iter().filter(|name| is_name(name));
        names.fold(self.clone(), |formula, name| formula.substitute(&name, &constant.into()))
    }

    /// The formula at `variable + offset`.
    #[must_use]
    pub fn shift(&self, variable: &str, offset: impl Into<Self>) -> Self {
        self.substitute(variable, &(Self::symbol(variable) + offset))
    }

    /// The value at a point, [multiplied out](Self::expand).
    #[must_use]
    pub fn at(&self, variable: &str, point: impl Into<Self>) -> Self {
        self.substitute(variable, &point.into()).expand()
    }

    /// The formula with its products and powers of sums multiplied out, and its sums, products, Pochhammer symbols
    /// and orthogonal polynomials of a fixed length written out. What would have thousands of terms is left.
    #[must_use]
    pub fn expand(&self) -> Self {
        if let Some(written_out) = self.written_out() {
            return written_out.expand();
        }
        let inner = self.map(&mut Self::expand);
        if inner.terms().iter().all(|term| !term.factors().iter().any(Self::is_power_of_sum)) {
            return inner;
        }
        Self::sum(inner.terms().iter().map(|term| term.multiplied_out().unwrap_or_else(|| term.clone())))
    }

    fn is_power_of_sum(&self) -> bool {
        let (base, exponent) = self.base_and_exponent();
        base.terms().len() > 1 && exponent.to_integer() > Some(0)
    }

    fn multiplied_out(&self) -> Option<Self> {
        let (sums, others): (Vec<_>, Vec<_>) = self.factors().iter().cloned().partition(Self::is_power_of_sum);
        let mut product = Self::product(others);
        for (base, exponent) in sums.iter().map(Self::base_and_exponent) {
            for _ in 0..exponent.to_integer().filter(|count| *count <= MOST_TERMS as i64)? {
                if product.terms().len() * base.terms().len() > MOST_TERMS {
                    return None;
                }
                product = Self::sum(product.terms().iter().flat_map(|a| base.terms().iter().map(move |b| a * b)));
            }
        }
        Some(product)
    }

    /// A sum, product or polynomial function of a fixed length, term by term.
    pub(crate) fn written_out(&self) -> Option<Self> {
        let steps = |count: &Self| Some(0..count.to_integer().filter(|count| (0..=MOST_TERMS as i64).contains(count))?);
        Some(match (self.node(), &self.operands()[..]) {
            (Node::Bound(binder @ (Binder::Sum | Binder::Product), index, _), [body, first, last]) => {
                let parts = steps(&(*last - *first + 1))?.map(|i| body.substitute(index, &(*first + i)));
                if *binder == Binder::Sum { Self::sum(parts) } else { Self::product(parts) }
            }
            (Node::Call(Function::Rising, _), [a, n]) => Self::product(steps(n)?.map(|i| *a + i)),
            (Node::Call(Function::Binomial, _), [a, n]) => Self::product(steps(n)?.map(|i| (*a - i) / (i + 1))),
            (Node::Call(Function::QPochhammer, _), [a, q, n]) => Self::product(steps(n)?.map(|i| -(q.pow(i) * *a) + 1)),
            (Node::Call(function, arguments), [n, ..]) if function.needs_natural_degree() => {
                let mut pair = function.first_two(&arguments[1..])?;
                for m in steps(n).filter(|steps| steps.end <= HIGHEST_DEGREE)? {
                    let [a, b] = function.three_terms(&(m + 1).into(), &arguments[1..])?;
                    pair = [pair[1].clone(), (a * &pair[1] + b * &pair[0]).expand()];
                }
                pair[0].clone()
            }
            _ => return None,
        })
    }

    /// The formula with `new` for each part that is `old`.
    pub(crate) fn replace(&self, old: &Self, new: &Self) -> Self {
        if self == old { new.clone() } else { self.map(&mut |operand| operand.replace(old, new)) }
    }

    /// A sum with the factors that all its terms share in front of it, if that is shorter.
    pub(crate) fn with_common_factors(&self) -> Self {
        let [first, others @ ..] = self.terms() else { return self.clone() };
        let is_shared = |factor: &&Self| others.iter().all(|term| term.factors().contains(factor));
        let common: Vec<_> = first.factors().iter().filter(is_shared).cloned().collect();
        if others.is_empty() || common.is_empty() {
            return self.clone();
        }
        let rest =
            |term: &Self| Self::product(term.factors().iter().filter(|factor| !common.contains(factor)).cloned());
        let joined = Self::sum(self.terms().iter().map(rest)) * Self::product(common);
        if joined.length() < self.length() { joined } else { self.clone() }
    }

    /// A sum as one fraction, unless that is longer.
    pub(crate) fn with_common_denominator(&self) -> Self {
        let mut divisors = BTreeMap::new();
        for (base, exponent) in self.terms().iter().flat_map(Self::factors).map(Self::base_and_exponent) {
            if let Some(exponent @ ..0) = exponent.to_integer() {
                divisors.entry(base).and_modify(|least| *least = exponent.min(*least)).or_insert(exponent);
            }
        }
        // A reciprocal factorial is 0 where the factorial has a pole, so only one that all terms share may move.
        divisors.retain(|base, _| !matches!(base.node(), Node::Call(Function::Factorial, _)));
        let reciprocal = Self::product(divisors.into_iter().map(|(base, exponent)| base.pow(exponent)));
        let joined = Self::sum(self.terms().iter().map(|term| term / &reciprocal)).with_common_factors() * reciprocal;
        if joined.length() <= self.length() { joined } else { self.clone() }
    }

    /// The constants that are raised to a symbol or serve as the base of a q-function, of which one may be the q.
    pub(crate) fn bases_for_q(&self, indices: &[&str]) -> Vec<Self> {
        let base = |part: &Self| {
            let base = match part.node() {
                Node::Call(Function::QPochhammer, arguments) => &arguments[1],
                Node::Call(Function::QBinomial, arguments) => &arguments[2],
                Node::Power(base, exponent) if exponent.to_number().is_none() => base,
                _ => return None,
            };
            let is_fixed = |base: &Self| indices.iter().all(|index| !base.contains(index));
            Some(base.base_and_exponent().0)
                .filter(|base| is_fixed(base) && !base.is_zero() && base.to_integer() != Some(-1))
        };
        let mut all: Vec<_> = self.parts(&|_| true).iter().filter_map(base).collect();
        all.sort();
        all.dedup();
        all
    }

    /// The slope and the offset, if the formula is `slope·variable + offset` with both free of the variable.
    pub fn linear_in(&self, variable: &str) -> Option<[Self; 2]> {
        let expanded = self.expand();
        let (moving, fixed): (Vec<_>, Vec<_>) =
            expanded.terms().iter().cloned().partition(|term| term.contains(variable));
        let slope = Self::sum(moving.iter().map(|term| term / Self::symbol(variable)));
        (!slope.contains(variable)).then(|| [slope, Self::sum(fixed)])
    }
}

/// The first of the wishes that is not taken, or else the first wish with a number.
pub(crate) fn fresh_name(wishes: &[&str], is_taken: &dyn Fn(&str) -> bool) -> String {
    let numbered = (1..).map(|i| format!("{}{i}", wishes[0]));
    wishes.iter().map(|name| (*name).to_owned()).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}
