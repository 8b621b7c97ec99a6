//! The values of sums, against direct addition at integer bounds and parameters.

use indicial::prelude::*;
use indicial::summation::{self, Bound, Sum};
use indicial::syntax::Formula;
use indicial::{Tower, TowerElement};

use crate::calculator;
use crate::common::*;

type Symbols = Tower<Rationals>;

/// A sum over `k`. Its upper bound may be the new name `s`.
#[derive(Debug)]
struct Problem<'a> {
    term: &'a str,
    from: &'a str,
    to: &'a str,
}

fn read(text: &str) -> Formula {
    Formula::read(text, Some("k"), &[], &limits()).unwrap()
}

impl Problem<'_> {
    fn names(&self) -> Vec<String> {
        read(&format!("{} + {} + {}", self.term, self.from, self.to)).parameters()
    }

    fn field(&self) -> Symbols {
        self.names().iter().filter(|name| *name != "s").fold(Tower::new(Rationals), |k, name| k.with_symbol(name))
    }

    fn solve(&self) -> Result<Sum<Symbols>, Error> {
        let k = self.field();
        let to = if self.to == "s" { Bound::Name("s".into()) } else { Bound::Value(read(self.to).value(&k)?) };
        summation::sum(&read(self.term).hypergeometric_terms(&k)?, "k", &read(self.from).value(&k)?, &to, &limits())
    }

    fn exceptions(&self, sum: &Sum<Symbols>) -> Vec<String> {
        let k = self.field();
        let factors: Vec<TowerElement<_>> = sum.divisors.iter().flat_map(|a| k.symbolic_factors(a).unwrap()).collect();
        let mut texts: Vec<_> = factors.iter().map(|a| k.format(a)).collect();
        texts.extend(sum.bound_divisors.iter().map(|p| p.format("s")));
        texts.sort();
        texts.dedup();
        texts
    }

    /// Compares the answer with direct addition at each point. Returns how often that was possible, and how often the
    /// answer made no claim.
    fn compare(&self, sum: &Sum<Symbols>, points: impl Iterator<Item = Vec<i64>>) -> [usize; 2] {
        let [term, from, to, closed_form] =
            [self.term, self.from, self.to, &sum.closed_form].map(calculator::Formula::read);
        let exceptions: Vec<_> = self.exceptions(sum).iter().map(|text| calculator::Formula::read(text)).collect();
        let names = self.names();
        let mut counts = [0, 0];
        for point in points {
            let at: Vec<_> = names.iter().map(String::as_str).zip(point).collect();
            let [from, to] = [&from, &to].map(|bound| i64::try_from(bound.at(&at).unwrap().to_integer()).unwrap());
            let is_defined = to >= from
                || (to == from - 1
                    && at.iter().all(|(_, value)| *value >= 0)
                    && term.sum("k", from, from, &at).is_some());
            let Some(direct) = term.sum("k", from, to, &at).filter(|_| is_defined) else { continue };
            let is_exception = exceptions.iter().any(|exception| exception.at(&at) == Some(Rationals.zero()));
            if let Some((_, early)) = sum.early_values.iter().find(|(bound, _)| *bound == to) {
                let early = early.as_ref().and_then(|text| calculator::evaluate(text, &at));
                assert_eq!(early.as_ref(), Some(&direct), "{self:?} at {at:?}: {:?}", sum.early_values);
            }
            let is_claimed = !is_exception && sum.valid_from <= Some(to);
            if is_claimed {
                assert_eq!(closed_form.at(&at), Some(direct), "{self:?} at {at:?} is not {}", sum.closed_form);
            }
            counts[usize::from(!is_claimed)] += 1;
        }
        counts
    }

    /// The closed form, `valid_from` and the exceptions, once they agree with direct addition on a grid.
    fn checked(&self) -> String {
        let sum = self.solve().unwrap();
        let count = self.names().len() as u32;
        let side = if count > 2 { 9_i64 } else { 15 };
        let grid = (0..side.pow(count)).map(|i| (0..count).map(|j| i / side.pow(j) % side - side / 3).collect());
        assert!(self.compare(&sum, grid)[0] > 0, "{self:?} is never compared");
        let from = sum.valid_from.map(|least| format!(" from {least}")).unwrap_or_default();
        let unless = self.exceptions(&sum).iter().map(|text| format!(" unless {text}")).collect::<String>();
        format!("{}{from}{unless}", sum.closed_form)
    }
}

fn linear(dice: &mut Dice, slopes: &[i64]) -> String {
    let symbol = dice.pick(&["", "", "", "+ n", "+ n", "- n", "+ m", "- m", "+ 2*n", "+ m + n"]);
    format!("({}*k {symbol} + ({}))", dice.pick(slopes), dice.between(-3, 3))
}

fn factor(dice: &mut Dice) -> String {
    let [any, moving] = [&[0, 0, 0, 1, 1, 1, -1, 2][..], &[1, 1, 1, 1, -1, 2]].map(|slopes| linear(dice, slopes));
    match dice.between(0, 9) {
        0 => format!("({})^{moving}", dice.pick(&["-1", "2", "-1/2", "m"])),
        1 | 2 => format!("{moving}!"),
        3 => format!("binomial({moving}, {})", linear(dice, &[0])),
        4 => format!("binomial({moving}, {moving} - {})", dice.between(-1, 3)),
        5 | 6 => format!("binomial({any}, {moving})"),
        7 => format!("rf({any}, {moving})"),
        8 => format!("rf({}, k)", linear(dice, &[0])),
        _ => moving,
    }
}

fn product(dice: &mut Dice) -> String {
    let first = dice.pick(&["1", "1", "k", "(-1)^k", "(k^2 - m)", "(2*k - n)"]).to_owned();
    (0..dice.between(1, 2)).fold(first, |text, _| format!("{text}{}{}", dice.pick(&["*", "*", "/"]), factor(dice)))
}

/// Random products are seldom summable, so most of the summands are differences.
fn summand(dice: &mut Dice) -> String {
    let term = product(dice);
    let difference = format!("{} - {term}", term.replace('k', "(k + 1)"));
    match dice.between(0, 6) {
        0 | 1 => term,
        2 => format!("{term} + {}", product(dice)),
        3 => difference,
        // The same difference as one term, in the form in which the reduction gives it.
        _ => {
            let as_one = Problem { term: &difference, from: "m + n", to: "s" }.solve().ok();
            as_one.and_then(|sum| Some(sum.reductions.first()?.term.to_string())).unwrap_or(difference)
        }
    }
}

#[test]
fn random_sums_agree_with_direct_addition() {
    let (mut answered, mut poles, mut conditional, mut counts) = (0, 0, 0, [0, 0]);
    for seed in seeds(80) {
        let dice = &mut Dice::new(seed);
        let term = summand(dice);
        let from = dice.pick(&["0", "0", "0", "1", "2", "-2", "m", "-n", "n + 1"]);
        let problem = Problem {
            term: &term,
            from,
            to: dice.pick(&["s", "s", "s", "n", "n", "n - 1", "2*n", "n + m", "4", "n + 3"]),
        };
        let points: Vec<Vec<_>> = (0..80).map(|_| (0..3).map(|_| dice.between(-6, 8)).collect()).collect();
        match problem.solve() {
            Ok(sum) => {
                let [compared, unclaimed] = problem.compare(&sum, points.into_iter());
                counts = [counts[0] + compared, counts[1] + unclaimed];
                answered += 1;
                conditional += usize::from(sum.condition.is_some());
            }
            Err(error) if error.to_string().contains("pole at") => {
                // A pole that is reported lies in some long range.
                let [term, from, to] = [problem.term, from, problem.to].map(calculator::Formula::read);
                let meets_pole = [-41, -40, -20, 0, 20, 40, 41].iter().any(|&m| {
                    [-41, -40, 0, 40, 41].iter().any(|&n| {
                        let at = [("m", m), ("n", n), ("s", 90)];
                        let [from, to] =
                            [&from, &to].map(|bound| bound.at(&at).unwrap().to_integer().try_into().unwrap());
                        term.sum("k", from, to, &at).is_none()
                    })
                });
                assert!(meets_pole, "{problem:?}: {error}");
                poles += 1;
            }
            Err(error) => assert!(
                error.kind() == ErrorKind::Undefined
                    || ["exceeds", "lies below"].iter().any(|words| error.to_string().contains(words)),
                "{problem:?}: {error}"
            ),
        }
    }
    println!(
        "{answered} sums, {conditional} with a condition, {poles} poles; compared and unclaimed values: {counts:?}"
    );
    assert!(answered > 2 * poles && conditional * 5 < answered && counts[1] * 5 < counts[0]);
}

/// Each row is `term | from | to | answer`.
fn check_table(table: &str) {
    let mut wrong = Vec::new();
    for row in table.trim().lines() {
        let [term, from, to, expected] = row.split('|').map(str::trim).collect::<Vec<_>>()[..] else { panic!("{row}") };
        let problem = Problem { term, from, to };
        let answer = problem.solve().map_or_else(|error| error.to_string(), |_| problem.checked());
        wrong.extend((answer != expected).then(|| format!("{term} | {from} | {to} | {answer}")));
    }
    assert!(wrong.is_empty(), "these give something else:\n{}", wrong.join("\n"));
}

#[test]
fn known_sums_get_their_formula_and_no_needless_exception() {
    check_table(include_str!("sum_values.txt"));
}

fn closed_form<K: IntegerRoots + Factorization>(k: &K, term: &str, to: &str) -> String {
    let to = if to == "s" { Bound::Name("s".into()) } else { Bound::Value(read(to).value(k).unwrap()) };
    let sum = summation::sum(&read(term).hypergeometric_terms(k).unwrap(), "k", &k.zero(), &to, &limits());
    sum.map_or_else(|error| error.to_string(), |sum| sum.closed_form)
}

#[test]
fn arguments_that_are_no_integers() {
    let k = RationalFunctions::new(number_field("x^2 + 1"), "m");
    for (term, to, expected) in [
        ("gamma(k + 1/2)", "3", "33*gamma(1/2)/8"),
        ("gamma(k + 1/2)/gamma(k + 3/2)", "3", "352/105"),
        ("2^(k + 1/2)", "3", "15*2^(1/2)"),
        ("binomial(k, 1/2)", "1", "3/(gamma(1/2)*gamma(3/2))"),
        ("rf(1/2, k + 1/2)", "1", "2/gamma(1/2)"),
        ("binomial(k + 5/2, k + 1/2)", "1", "25/4"),
        ("binomial(-1, k + 1/2)", "3", "the summand has a pole inside the range"),
        ("1/((k + w)*(k + w + 1))", "s", "-w*(s + 1)/(s + w + 1)"),
        ("binomial(k + w + 1, k + w)*2^k", "s", "(s + w)*2^(s + 1)*binomial(s + w + 1, s + w)/(s + w + 1) - w + 1"),
        ("binomial(k + m + w + 1, k + m + w)*2^k", "s", "Sum(2^k*binomial(k + m + w + 1, k + m + w), (k, 0, s))"),
        ("rf(k - m/2, m/2 - 3)", "0", "rf(-m/2, m/2 - 3)"),
        ("((-1)^(k + m))^2", "0", "(-1)^(2*m)"),
        ("(-1)^(k + m)*(-3)^(k + m)", "0", "(-1)^(2*m)*3^m"),
        ("k", "w", "the bound w is not an integer"),
        ("k", "1/2", "the bound 1/2 is not an integer"),
        ("binomial(5, k)", "10^12", "32"),
    ] {
        assert_eq!(closed_form(&k, term, to), expected, "{term}");
    }
}

#[test]
fn the_values_before_a_formula_holds_are_listed() {
    let early = |term, from, to| {
        let values = Problem { term, from, to }.solve().unwrap().early_values;
        texts(
            &values
                .iter()
                .map(|(at, value)| format!("{at}: {}", value.as_deref().unwrap_or("none")))
                .collect::<Vec<_>>(),
        )
        .join(", ")
    };
    assert_eq!(early("(-1)^k*k^3*binomial(n, k)", "0", "n"), "0: 0, 1: -1, 2: 6, 3: -6");
    assert_eq!(early("(-1)^k*k^2*binomial(n, k)/(n - 1)", "0", "n"), "0: 0, 1: none, 2: 2");
    assert_eq!(early("(-1)^k*k*binomial(n, k)", "0", "2*n"), "0: 0, 2: -1");
    assert_eq!(early("(-1)^k*binomial(n, k)", "1", "n"), "0: 0");
    assert_eq!(early("m*k + binomial(k - 3, k - 5)", "0", "s"), "0: 0, 1: m");
    assert_eq!(early("k", "0", "s"), "");
}

#[test]
fn a_name_that_the_field_has_is_that_parameter() {
    let problem = Problem { term: "k!/rf(-n, k)", from: "0", to: "n" };
    let k = problem.field();
    let terms = read(problem.term).hypergeometric_terms(&k).unwrap();
    assert_eq!(summation::sum(&terms, "k", &k.zero(), &Bound::Name("n".into()), &limits()), problem.solve());
}

#[test]
fn a_sum_says_whether_a_pole_can_enter_its_range() {
    for (term, from, expected) in [
        ("1/(k + m)", "0", true),
        ("(k + m)!", "0", true),
        ("1/binomial(n, k)", "0", true),
        ("1/(k + 1)", "m", true),
        ("1/(k + 1)", "0", false),
        ("m*k!/(k + 1)", "0", false),
        ("binomial(n, k)/(k + m)!", "0", false),
    ] {
        assert_eq!(Problem { term, from, to: "s" }.solve().unwrap().may_be_undefined, expected, "{term}");
    }
}

#[test]
fn products_of_a_fixed_length_are_rational_functions() {
    use indicial::summation::Hypergeometric;
    let [top, length] = ["x - 3", "2"].map(|text| poly(&Rationals, text));
    let term = Hypergeometric::binomial(&top, &length).unwrap();
    let sum = summation::sum(&[term], "k", &Rationals.zero(), &Bound::Name("s".into()), &limits()).unwrap();
    assert_eq!((sum.closed_form.as_str(), sum.valid_from), ("(s + 1)*(s^2 - 10*s + 36)/6", None));
}

#[test]
fn a_long_sum_agrees_with_addition_modulo_a_prime() {
    let (k, p) = (Rationals, PrimeField::new((1 << 61) - 1).unwrap());
    type Ratio = fn(i64) -> [i64; 2];
    let ratios: [(&str, Ratio); 4] = [
        ("1/x", |n| [n, n + 1]),
        ("(-1)^(x - 1)*2/(x^2 + 1)", |n| [-(n * n + 1), (n + 1) * (n + 1) + 1]),
        ("1/x!", |n| [1, n + 1]),
        ("binomial(3000, x)/(3000*x)", |n| [(3000 - n) * n, (n + 1) * (n + 1)]),
    ];
    for (text, ratio) in ratios {
        let (mut term, mut expected) = (1, 0);
        for n in 1..=9_000 {
            expected = p.add(&expected, &term);
            term = p.div(&p.mul(&term, &p.integer(ratio(n)[0])), &p.integer(ratio(n)[1])).unwrap();
        }
        let terms = formula(text).hypergeometric_terms(&k).unwrap();
        let sum = indicial::summation::sum(&terms, "x", &k.one(), &Bound::Value(k.integer(9_000)), &limits()).unwrap();
        assert_eq!(p.rational(&sum.value.unwrap()), Some(expected), "{text}");
    }
}
