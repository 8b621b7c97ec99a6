//! Minors of bands, their verdicts, and the Cauchy problem.

use indicial::laws::{self, AnyElement, Violation};
use indicial::prelude::*;
use indicial::toeplitz::{self, Band, Verdict};

use crate::common::*;

type Recipe = ([AnyElement; 6], u8, u8);

fn build<K: Field>(k: &K, (entries, lower, upper): &Recipe) -> (Vec<K::Element>, usize) {
    let (lower, upper) = (usize::from(lower % 4), usize::from(upper % 3));
    (entries[..=lower + upper].iter().map(|t| t.build(k)).collect(), lower)
}

/// Bareiss's fraction-free determinant of a leading block.
fn determinant<K: Field>(k: &K, diagonals: &[K::Element], lower: usize, order: usize) -> K::Element {
    let entry =
        |i: usize, j: usize| (j + lower).checked_sub(i).and_then(|d| diagonals.get(d)).cloned().unwrap_or(k.zero());
    let mut rows: Vec<Vec<_>> = (0..order).map(|i| (0..order).map(|j| entry(i, j)).collect()).collect();
    let (mut previous, mut sign) = (k.one(), k.one());
    for c in 0..order {
        let Some(pivot) = (c..order).find(|&i| !k.is_zero(&rows[i][c])) else { return k.zero() };
        sign = if pivot == c { sign } else { k.neg(&sign) };
        rows.swap(c, pivot);
        for (i, j) in (c + 1..order).flat_map(|i| (c + 1..order).map(move |j| (i, j))) {
            rows[i][j] =
                k.div(&k.sub(&k.mul(&rows[i][j], &rows[c][c]), &k.mul(&rows[i][c], &rows[c][j])), &previous).unwrap();
        }
        previous = rows[c][c].clone();
    }
    k.mul(&sign, &previous)
}

fn minors_are_determinants<K: Field>(k: K, count: usize) -> Result<(), Violation> {
    laws::check(|recipe: &Recipe| {
        let (diagonals, lower) = build(&k, recipe);
        let band = Band::new(&k, diagonals.clone(), lower)?;
        let minors = [vec![k.one()], band.minors(count, &limits())?].concat();
        ensure!(
            [1, 2, 3, 5, count].iter().all(|&p| minors[p] == determinant(&k, &diagonals, lower, p)),
            "the minors of {band:?} are wrong"
        );
        ensure!(band.minor(count, &limits())? == minors[count], "the last minor of {band:?} is wrong");
        let recurrence: Vec<_> = band.recurrence(&limits())?.numerators().iter().map(|c| c.coefficient(0)).collect();
        ensure!(recurrence.len() as u64 <= band.recurrence_order() + 1, "the recurrence of {band:?} is too long");
        ensure!(
            minors.windows(recurrence.len()).all(|window| k.is_zero(&k.dot(window.iter().zip(&recurrence)))),
            "the recurrence of {band:?} fails"
        );
        Ok(())
    })
}

#[test]
fn minors_over_each_field() {
    minors_are_determinants(Rationals, 23).unwrap();
    minors_are_determinants(RationalFunctions::new(Rationals, "q"), 11).unwrap();
    minors_are_determinants(PrimeField::new(3).unwrap(), 23).unwrap();
    minors_are_determinants(PrimeField::new(101).unwrap(), 23).unwrap();
    #[cfg(feature = "gmp")]
    minors_are_determinants(indicial::GmpRationals, 23).unwrap();
}

#[test]
fn no_verdict_is_contradicted_by_a_long_search() {
    laws::check(|recipes: &[Recipe; 3]| {
        for recipe in recipes {
            let (diagonals, lower) = build(&Rationals, recipe);
            let band = Band::new(&Rationals, diagonals, lower)?;
            let found = band
                .minors(300, &limits())?
                .iter()
                .position(|minor| Rationals.is_zero(minor))
                .map(|position| position + 1);
            let claimed =
                if let Verdict::Singular { first_zero } = band.verdict(&limits().with(Limit::Effort, 3_000))? {
                    Some(first_zero)
                } else {
                    None
                };
            ensure!(found == claimed, "{band:?} has its first zero at {found:?}, not {claimed:?}");
        }
        Ok(())
    })
    .unwrap();
}

fn reason<K: IntegerRoots + Factorization>(k: &K, band: &str, lower: usize) -> String {
    match Band::new(k, values(k, band), lower).unwrap().verdict(&limits()).unwrap() {
        Verdict::Nonsingular { reason } => reason,
        other => format!("{other:?}"),
    }
}

#[test]
fn each_criterion_has_its_band() {
    let cases = [
        ("1,-5,20,-2,2", 2, "diagonally dominant"),
        ("1,4,6,4,1", 2, "definite"),
        ("1,1,3/10", 1, "order 2"),
        ("1,3,5,7", 1, "dominates"),
        ("1,1,3,2", 1, "periodic and never 0"),
        ("1,1,5,1", 1, "p-adic"),
        ("2,0,1,0,3", 2, "residue classes"),
        ("1,2,3,1", 1, "Undecided"),
        ("1,2,0,-2", 1, "first_zero: 22"),
    ];
    for (band, lower, expected) in cases {
        let found = reason(&Rationals, band, lower);
        assert!(found.contains(expected), "{band}: {found}");
    }
    assert!(reason(&RationalFunctions::new(Rationals, "a"), "1,a,1", 1).contains("special case"));
    assert!(reason(&number_field("x^2 - 2"), "1,w,1", 1).contains("first_zero: 3"));
    assert!(reason(&number_field("x^2 - 2"), "1,w/2,1", 1).contains("root of unity"));
}

#[test]
fn one_period_decides_modulo_a_prime() {
    let k = PrimeField::new(7).unwrap();
    assert_eq!(
        Band::new(&k, vec![1, 2, 1], 1).unwrap().verdict(&limits()).unwrap(),
        Verdict::Singular { first_zero: 6 }
    );
}

#[test]
fn cauchy_solutions_satisfy_the_equation() {
    let (k, size) = (Rationals, 8);
    laws::check(|(c, corner): &([AnyElement; 5], u8)| {
        let [a, b, c, d, e] = c.each_ref().map(|c| c.build(&k));
        let (l, m) = (usize::from(corner % 4), 3 - usize::from(corner % 4));
        let text = format!("({a})*S1^3 + ({b})*S1^2*S2 + ({c})*S1*S2^2 + ({d})*S2^3 + ({e})*S1 + 2 + 40*S1^{l}*S2^{m}");
        let operator = formula(&text).bivariate(&k, ["S1", "S2"])?;
        let (initial, right) = (
            |i: usize, j: usize| k.integer((i * i) as i64 - j as i64),
            |i: usize, j: usize| k.integer((i + 3 * j) as i64),
        );
        let f = toeplitz::cauchy(&operator, [l, m], size, |i, j| Ok(initial(i, j)), |i, j| Ok(right(i, j)), &limits())?;
        for (i, j) in (0..=size).flat_map(|i| (0..=size - i).map(move |j| (i, j))) {
            ensure!((i >= l && j >= m) || f[i][j] == initial(i, j), "{text}: the data at ({i}, {j}) is lost");
            let left = || k.dot(operator.terms().into_iter().map(|([a, b], c)| (c, &f[i + a][j + b])));
            ensure!(i + j + 3 > size || left() == right(i, j), "{text}: the equation fails at ({i}, {j})");
        }
        Ok(())
    })
    .unwrap();
}

#[test]
fn a_singular_block_is_named_by_its_order() {
    let operator = formula("S1^2 + S1*S2 + S2^2").bivariate(&Rationals, ["S1", "S2"]).unwrap();
    let solve = |corner| {
        toeplitz::cauchy(&operator, corner, 5, |_, _| Ok(Rationals.one()), |_, _| Ok(Rationals.zero()), &limits())
            .unwrap_err()
            .to_string()
    };
    assert!(solve([1, 1]).contains("order 2"));
    assert!(solve([1, 2]).contains("total degree"));
}

#[test]
fn the_p_adic_argument_allows_for_the_double_zero_of_pentadiagonal_bands() {
    for diagonals in ["1,2,2,3,2", "-3,-2,1,-3,2"] {
        let reason = reason(&Rationals, diagonals, 2);
        let p: usize = reason.split([' ', ',']).nth(1).and_then(|word| word.parse().ok()).expect(&reason);
        let band = Band::new(&Rationals, values(&Rationals, diagonals), 2).unwrap();
        let divides =
            |exponent, order| (band.minor(order, &limits()).unwrap() / BigInt::from(p).pow(exponent)).is_integer();
        // One and two periods after the zero at -2.
        assert!(divides(2, p - 3) && !divides(3, p - 3) && divides(2, 2 * p - 4), "{diagonals}: {reason}");
    }
}

#[test]
fn dominance_in_one_embedding_decides_over_a_number_field() {
    let dominant = |minimal: &str, band: &str| reason(&number_field(minimal), band, 1).contains("diagonally dominant");
    assert!(dominant("x^2 + 1", "1,100,w,1"));
    assert!(dominant("x^5 - x - 1", "w^4,100*w,w - 1,1/3"));
    assert!(dominant("x^2 + 1", "1,10^500*w,w,1"));
    // Only the conjugate of this main diagonal is large.
    assert!(dominant("x^2 - 2", "1,(w - 1)^40,1,1"));
    // The moduli of the other diagonals add up to 2 exactly, and no scale lowers that.
    assert!(dominant("x^2 + 1", "(3 + 4*w)/5,2 + 1/10^30,w"));
    assert!(!dominant("x^2 + 1", "(3 + 4*w)/5,2 - 1/10^30,w"));
}

/// The oracle takes moduli in floating point, with the roots of `x² - d` written out.
#[test]
fn dominance_over_quadratic_fields_agrees_with_floats() {
    let mut proved = 0;
    for mut dice in seeds(40).map(Dice::new) {
        let d = [-1, -3, 2, 5][dice.between(0, 3) as usize];
        let entries = [2, 12, 2, 2].map(|size| (dice.between(-size, size), dice.between(1, size)));
        let k = number_field(&format!("x^2 - ({d})"));
        let text = entries.map(|(a, b)| format!("{a} + {b}*w")).join(",");
        let band = Band::new(&k, values(&k, &text), 1).unwrap();
        // The least, over the embeddings and these scales, of the other diagonals' sum over the main one.
        let least_ratio = |scales: &[f64]| {
            let root = num_complex::Complex64::from(f64::from(d)).sqrt();
            let moduli = [root, -root].map(|w| entries.map(|(a, b)| (a as f64 + b as f64 * w).norm()));
            let ratios = moduli.iter().flat_map(|t| scales.iter().map(|r| (t[0] / r + t[2] * r + t[3] * r * r) / t[1]));
            ratios.fold(f64::INFINITY, f64::min)
        };
        if let Verdict::Nonsingular { reason } = band.verdict(&limits().with(Limit::Effort, 200)).unwrap() {
            let scales: Vec<_> = (-7000..7000).map(|i| (f64::from(i) / 1000.0).exp()).collect();
            assert!(least_ratio(&scales) < 1.0 + 1e-5, "{text} with w^2 = {d}: {reason}");
            assert!(band.minors(30, &limits()).unwrap().iter().all(|minor| !minor.is_zero()), "{text}");
            proved += 1;
        } else {
            assert!(least_ratio(&[1.0]) > 1.0 - 1e-9, "{text} with w^2 = {d} is dominant");
        }
    }
    assert!(proved > 10);
}
