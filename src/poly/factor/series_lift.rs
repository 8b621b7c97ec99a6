//! Hensel lifting of a factorization from `t = 0` to power series in `t`, one power at a time.
//!
//! A series is the list of its layers: the polynomials that are the coefficients of the powers of `t`.

use crate::field::Field;
use crate::poly::Polynomial;

/// The monic, coprime factors of the first layer, ready to be lifted along any series that starts with it.
pub(crate) struct SeriesLift<K: Field> {
    local: Vec<Polynomial<K>>,
    /// For each factor, the inverse of its cofactor modulo itself.
    weights: Vec<Polynomial<K>>,
}

impl<K: Field> SeriesLift<K> {
    /// `None` if the factors are not coprime.
    pub(crate) fn new(first: &Polynomial<K>, local: Vec<Polynomial<K>>) -> Option<Self> {
        let weights = local.iter().map(|g| first.quotient(g).inverse_modulo(g)).collect::<Option<_>>()?;
        Some(Self { local, weights })
    }

    /// The monic factors, with as many layers. No layer may have a higher degree than the first.
    pub(crate) fn factors(&self, layers: &[Polynomial<K>]) -> Vec<Vec<Polynomial<K>>> {
        let (k, degree) = (layers[0].field(), layers[0].deg());
        // The first series is the leading coefficient; products[i] is the product of the series 0..=i.
        let mut series = vec![layers.iter().map(|layer| Polynomial::constant(k, layer.coefficient(degree))).collect()];
        series.extend(self.local.iter().map(|g| vec![g.clone()]));
        let mut products: Vec<Vec<Polynomial<K>>> = vec![Vec::new(); series.len()];
        products[0].clone_from(&series[0]);
        let update = |products: &mut Vec<Vec<Polynomial<K>>>, series: &[Vec<Polynomial<K>>], n: usize| {
            for i in 1..series.len() {
                let layer = Polynomial::dot(k, series[i].iter().zip(products[i - 1][..=n].iter().rev()));
                products[i].truncate(n);
                products[i].push(layer);
            }
        };
        update(&mut products, &series, 0);
        for (n, layer) in layers.iter().enumerate().skip(1) {
            update(&mut products, &series, n);
            let error = layer - &products[self.local.len()][n];
            for ((lifted, weight), g) in series[1..].iter_mut().zip(&self.weights).zip(&self.local) {
                lifted.push((error.remainder(g) * weight).remainder(g));
            }
            if !error.is_zero() {
                update(&mut products, &series, n);
            }
        }
        series.split_off(1)
    }
}
