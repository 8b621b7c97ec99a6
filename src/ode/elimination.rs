//! Linear equations whose coefficients are constants such as `sin(1)`, for which no test of zero is complete.

use crate::calculus::Scope;
use crate::closed_form::Scalars;
use crate::formula::Formula;

/// A reduced echelon form. Each row is `Σ row[j]·unknown[j] + row[last] = 0`.
pub(super) struct Echelon {
    unknowns: usize,
    /// Each with the column of its leading 1.
    rows: Vec<(usize, Vec<Formula>)>,
    /// Whether there is a solution; `None` if that was not decided.
    pub(super) is_solvable: Option<bool>,
    /// The constants that the equations without unknowns set to 0, and that are not.
    pub(super) residuals: Vec<Formula>,
    /// What was divided by, and whether that was shown to differ from 0.
    pub(super) pivots: Vec<(Formula, bool)>,
}

impl Echelon {
    pub(super) fn of<K: Scalars>(scope: &Scope<'_, K>, mut pending: Vec<Vec<Formula>>, unknowns: usize) -> Self {
        let (mut rows, mut pivots) = (Vec::<(usize, Vec<Formula>)>::new(), Vec::new());
        for column in 0..unknowns {
            let verdicts = pending.iter().map(|row| (scope.vanishes(&row[column]), row[column].length())).enumerate();
            let candidates = verdicts.filter(|(_, (vanishes, _))| *vanishes != Some(true));
            let Some((position, (vanishes, _))) =
                candidates.min_by_key(|(_, (vanishes, length))| (vanishes.is_none(), *length))
            else {
                continue;
            };
            let row = pending.remove(position);
            pivots.push((row[column].simplified(), vanishes.is_some()));
            let row: Vec<_> = row.iter().map(|entry| (entry / &row[column]).simplified()).collect();
            for other in pending.iter_mut().chain(rows.iter_mut().map(|(_, other)| other)) {
                let weight = other[column].clone();
                other.iter_mut().zip(&row).for_each(|(entry, own)| *entry = (&*entry - &weight * own).simplified());
            }
            rows.push((column, row));
        }
        let verdicts: Vec<_> = pending.iter().map(|row| scope.vanishes(&row[unknowns])).collect();
        let is_solvable = if verdicts.contains(&Some(false)) {
            Some(false)
        } else {
            verdicts.iter().all(Option::is_some).then_some(true)
        };
        let left = pending.iter().zip(verdicts).filter(|(_, vanishes)| *vanishes == Some(false));
        Self {
            unknowns,
            rows,
            is_solvable,
            residuals: left.map(|(row, _)| row[unknowns].simplified()).collect(),
            pivots,
        }
    }

    /// The solution in which the free unknowns are 0 if the `column` is the last, and otherwise the change that this
    /// free unknown makes.
    fn solution_for(&self, column: usize) -> Vec<Formula> {
        let entry = |unknown: usize| match self.rows.iter().find(|(own, _)| *own == unknown) {
            Some((_, row)) => -&row[column],
            None => i64::from(unknown == column).into(),
        };
        (0..self.unknowns).map(entry).collect()
    }

    pub(super) fn solution(&self) -> Vec<Formula> {
        self.solution_for(self.unknowns)
    }

    pub(super) fn kernel(&self) -> Vec<Vec<Formula>> {
        let free = (0..self.unknowns).filter(|column| self.rows.iter().all(|(own, _)| own != column));
        free.map(|column| self.solution_for(column)).collect()
    }

    pub(super) fn forces_zero(&self, unknown: usize) -> bool {
        self.solution()[unknown].is_zero() && self.kernel().iter().all(|vector| vector[unknown].is_zero())
    }
}
