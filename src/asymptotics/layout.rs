//! An expansion as a textbook writes it: the factors of its head, and then the series in its own order.

use std::fmt;

use num_traits::Zero;

use super::expansion::{Expansion, Root};
use crate::formula::{Arranged, Constant, Formula, Function, Notation};

impl Expansion {
    /// The text, with dots for the further terms in the notations for people.
    pub fn render(&self, notation: Notation) -> String {
        let Some(Root::All { name, polynomial, weight }) = &self.root else {
            return self.arranged(&1.into(), notation).render(notation);
        };
        // The sum over the roots is printed around a symbol that holds the place of its term.
        const PLACE: &str = "termofthesum";
        let term = Formula::symbol(PLACE) * Formula::symbol(name).pow(*weight as i64);
        let inner = self.arranged(&1.into(), notation).render(notation);
        let inner = if notation == Notation::Latex { format!(r"\left({inner}\right)") } else { format!("({inner})") };
        term.summed_over_roots(name, polynomial)
            .render(notation)
            .replace(&Formula::symbol(PLACE).render(notation), &inner)
    }

    /// The expansion times a constant.
    fn arranged(&self, weight: &Formula, notation: Notation) -> Arranged {
        let (x, head) = (&self.variable, &self.head);
        // A Laurent series needs no factor in front.
        if head.is_power() && head.power.to_integer().is_some() {
            return self.series(weight, &head.power);
        }
        let mut factors = vec![Arranged::Term(weight.clone(), Vec::new())];
        if !head.factorial.is_zero() {
            factors.push(Arranged::Power(x / self.euler(notation), x * head.factorial.clone()));
        }
        if !head.ratio.is_one() {
            factors.push(Arranged::Power(head.ratio.clone(), x.clone()));
        }
        let power_term =
            |(p, c): &(_, Formula)| Arranged::Term(c.clone(), vec![(x.clone(), Formula::from(Clone::clone(p)))]);
        let mut exponent: Vec<_> = head.exponential.iter().map(power_term).collect();
        if !head.theta.is_zero() {
            exponent.push(Arranged::Term(head.theta.clone(), vec![(Function::Log.of([x.clone()]), 2.into())]));
        }
        if !exponent.is_empty() {
            factors.push(Arranged::Exponential(Box::new(Arranged::Sum(exponent))));
        }
        if !head.power.is_zero() {
            factors.push(Arranged::Power(x.clone(), head.power.clone()));
        }
        let mut terms = self.coefficients.iter().flatten();
        let is_one = terms.next().is_some_and(Formula::is_one) && terms.all(Formula::is_zero);
        if !is_one || (!self.is_exact && notation.is_for_people()) {
            factors.push(self.series(&1.into(), &0.into()));
        }
        Arranged::Product(factors)
    }

    /// Euler's number, as a letter where people read it and no parameter has that name.
    fn euler(&self, notation: Notation) -> Formula {
        let is_free = !self.formulas().chain([&self.variable]).any(|formula| formula.contains("e"));
        if is_free && notation.is_for_people() { Formula::symbol("e") } else { Constant::E.into() }
    }

    /// The series times `weight·x^offset`. Each power of the logarithm has its own, and they come in the order of their first terms.
    fn series(&self, weight: &Formula, offset: &Formula) -> Arranged {
        let weighted = |c: &Formula| if weight.is_one() { c.clone() } else { c * weight };
        let mut log_powers = Vec::new();
        for row in &self.coefficients {
            let new = (0..row.len()).rev().filter(|j| !row[*j].is_zero() && !log_powers.contains(j));
            log_powers.extend(new.collect::<Vec<_>>());
        }
        let (mut terms, dots) = (Vec::new(), || (!self.is_exact).then_some(Arranged::Dots));
        for j in log_powers {
            let logarithm = self.logarithm.pow(j as i64);
            let nonzero = self
                .coefficients
                .iter()
                .enumerate()
                .filter_map(|(m, row)| Some((m, row.get(j).filter(|c| !c.is_zero())?)));
            let own: Vec<_> =
                nonzero.map(|(m, c)| (weighted(c), (self.variable.clone(), offset + self.step(m)))).collect();
            if let [(c, power)] = &own[..]
                && j > 0
            {
                let (above, below) = (Function::Log.of([self.variable.clone()]), Formula::from(j as i64));
                terms.push(Arranged::Term(c * &logarithm / above.pow(&below), vec![power.clone(), (above, below)]));
                continue;
            }
            let sum = own.into_iter().map(|(c, power)| Arranged::Term(c, vec![power]));
            if j == 0 {
                terms.extend(sum);
            } else {
                let sum = Arranged::Sum(sum.chain(dots()).collect());
                terms.push(Arranged::Product(vec![Arranged::Term(logarithm, Vec::new()), sum]));
            }
        }
        terms.extend(terms.is_empty().then(|| Arranged::Term(0.into(), Vec::new())));
        terms.extend(dots());
        Arranged::Sum(terms)
    }
}

/// A sum of constants times expansions.
#[cfg(feature = "job")]
pub(crate) fn render_combination(terms: &[(Formula, Expansion)], notation: Notation) -> String {
    Arranged::Sum(terms.iter().map(|(weight, own)| own.arranged(weight, notation)).collect()).render(notation)
}

impl fmt::Display for Expansion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Notation::Text))
    }
}
