//! Criterion benchmarks of the library: the workloads that `compare.py` runs through the binary, and the other jobs.

use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use indicial::darboux::VectorField;
use indicial::holonomic::{self, guess};
use indicial::prelude::*;
use indicial::summation::DifferenceOperator;
use indicial::syntax::{Formula, Input, Notation, WrittenTerms};
use indicial::toeplitz::Band;
use indicial::{CompactRationals as Q, Tower, numeric, telescoping};

const D: Differential<Q> = Differential::new(Q);
const S: Shift<Q> = Shift::new(Q);

fn with_symbols(names: &str) -> Tower<Q> {
    names.split(' ').fold(Tower::new(Q), |k, name| k.with_symbol(name))
}

fn q_shift() -> QShift<Tower<Q>> {
    let k = with_symbols("q");
    let (_, q) = k.generators().remove(0);
    QShift::new(k, q).unwrap()
}

fn text_of(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("benches/workloads/{name}.txt")))
        .unwrap()
}

fn workload<A: OreAlgebra>(algebra: &A, name: &str) -> Operator<A> {
    Operator::parse(algebra, &text_of(name)).unwrap()
}

fn formula(text: &str, variable: Option<&str>) -> Formula {
    Formula::read(text, variable, &[], &Limits::default()).unwrap()
}

fn time<T>(c: &mut Criterion, name: &str, job: impl Fn(&Limits) -> indicial::Result<T>) {
    let limits = Limits::default();
    c.bench_function(name, |b| b.iter(|| black_box(job(&limits).unwrap())));
}

fn series<A: OreAlgebra<Field: IntegerRoots>>(c: &mut Criterion, algebra: &A, name: &str, terms: usize)
where
    Power: CompatibleBasis<A>,
{
    let operator = workload(algebra, name);
    time(c, name, |limits| {
        let solutions = solve::laurent(&operator, &Power, End::Ascending, limits)?.basis;
        solutions.iter().try_for_each(|series| series.compute(terms))
    });
}

fn on_pair<A: OreAlgebra>(
    c: &mut Criterion,
    algebra: &A,
    name: &str,
    job: impl Fn(&Operator<A>, &Operator<A>, &Limits) -> indicial::Result<Operator<A>>,
) {
    let [a, b] = ["a", "b"].map(|side| workload(algebra, &format!("{name}-{side}")));
    time(c, name, |limits| job(&a, &b, limits));
}

fn solvers(c: &mut Criterion) {
    series(c, &D, "series-apery", 10_000);
    series(c, &D, "series-heun", 4000);
    series(c, &D, "series-dense", 400);
    series(c, &q_shift(), "series-q", 40);
    series(c, &Differential::new(with_symbols("a c d p u v")), "series-symbols", 12);
    formal_solutions(c, &D, "asymptotics-d", End::Ascending, 300);
    formal_solutions(c, &S, "asymptotics-s", End::Descending, 30);
    let large = workload(&D, "induce-large");
    time(c, "induce-large", |_| large.induce(&Power));
    let large = workload(&S, "exponents-large");
    time(c, "exponents-large", |_| {
        Ok([
            large.indicial(&Falling, End::Ascending)?.integer_roots()?,
            large.indicial(&Falling, End::Descending)?.integer_roots()?,
        ])
    });
    let legendre = Equation::from(&workload(&D, "polynomial-legendre"));
    time(c, "polynomial-legendre", |limits| solve::polynomial(&legendre, &Power, limits));
    let [charlier, poles, motzkin] =
        ["polynomial-charlier", "rational-shift", "nth-motzkin"].map(|name| Equation::from(&workload(&S, name)));
    time(c, "polynomial-charlier", |limits| solve::polynomial(&charlier, &Falling, limits));
    time(c, "rational-shift", |limits| solve::rational(&poles, limits));
    time(c, "nth-motzkin", |limits| sequence::Sequence::new(&motzkin, 0, vec![Q.one(); 2], limits)?.term(1_000_000));
}

fn formal_solutions<A: OreAlgebra<Field = Q>>(c: &mut Criterion, algebra: &A, name: &str, end: End, terms: usize) {
    let operator = workload(algebra, name);
    time(c, name, |limits| {
        let solutions = asymptotics::solutions(&operator, end, limits)?.basis;
        solutions.iter().map(|solution| solution.rows(terms)).collect::<indicial::Result<Vec<_>>>()
    });
}

fn arithmetic(c: &mut Criterion) {
    on_pair(c, &D, "multiply-d", Operator::multiply);
    on_pair(c, &S, "multiply-s", Operator::multiply);
    on_pair(c, &q_shift(), "multiply-q", Operator::multiply);
    on_pair(c, &D, "lclm-d", Operator::lclm);
    on_pair(c, &Differential::new(with_symbols("a b c")), "lclm-symbols", Operator::lclm);
    on_pair(c, &S, "gcrd-s", Operator::gcrd);
}

fn factorization(c: &mut Criterion) {
    let recurrence = workload(&S, "hyper-s");
    time(c, "hyper-s", |limits| factor::right_factors(&recurrence, limits));
    let product = Operator::parse(&D, "(D^2 - x)*(x*D^2 + D + x)").unwrap();
    time(c, "factor-order-4", |limits| factor::irreducibles(&product, limits));
    let polynomial =
        formula("(x^100 - 3*x^41 + 7)*(x^60 + 5*x^7 - 2)*(x^40 - x - 1)", Some("x")).polynomial(&Q).unwrap();
    time(c, "factor-degree-200", |_| polynomial.factor());
}

fn closed_forms(c: &mut Criterion) {
    for (name, text) in [
        ("closed-form-gauss", "x*(1 - x)*y'' + (c - (a + b + 1)*x)*y' = a*b*y"),
        ("closed-form-modular", "x*(x^2 + 11*x - 1)*y'' + (3*x^2 + 22*x - 1)*y' + (x + 3)*y = 0"),
    ] {
        let equation =
            Input::read(text, &Notation::default(), &Limits::default()).unwrap().differential_equation().unwrap();
        time(c, name, |limits| equation.solve(&Q, limits));
    }
}

fn guessing_and_closure(c: &mut Criterion) {
    let terms = |name: &str| -> Vec<_> {
        let list = WrittenTerms::read(&text_of(name), &Limits::default()).unwrap();
        list.terms.iter().map(|term| term.value(&Q).unwrap()).collect()
    };
    let [recurrence, series] = ["guess-recurrence", "guess-differential"].map(terms);
    time(c, "guess-recurrence", |limits| guess::recurrence(&S, 0, &recurrence, limits));
    time(c, "guess-differential", |limits| guess::differential(&Q, 0, &series, limits));
    on_pair(c, &D, "symmetric-d", holonomic::symmetric_product);
    on_pair(c, &S, "symmetric-s", holonomic::symmetric_product);
    let clausen = ["hyper([a, b], [a + b + 1/2], x)^2", "hyper([2*a, 2*b, a + b], [2*a + 2*b, a + b + 1/2], x)"];
    let sides = clausen.map(|side| side.parse().unwrap());
    time(c, "prove-clausen", |limits| holonomic::prove(&Tower::new(Q), &sides, "x", &holonomic::Domain::Line, limits));
}

fn minors(c: &mut Criterion) {
    let band = Band::new(&Q, [1, 2, 5, -1, 3].map(|t| Q.integer(t)).to_vec(), 2).unwrap();
    time(c, "minors-first-10000", |limits| band.minors(10_000, limits));
    time(c, "minor-1000000", |limits| band.minor(1_000_000, limits));
    time(c, "minors-verdict", |limits| band.verdict(limits));
}

fn sums(c: &mut Criterion) {
    let terms = formula("k^200*k!", Some("k")).hypergeometric_terms(&Q).unwrap();
    time(c, "sum-degree-200", |limits| terms[0].reduce(limits));
    let (field, seventh) = (Tower::new(Q), text_of("telescope-seventh").trim().parse().unwrap());
    let telescoper =
        |limits: &Limits| telescoping::telescope(&field, &seventh, ["n", "k"], telescoping::Kind::Sum, limits);
    time(c, "telescope-seventh", |limits| telescoper(limits)?.map(|found| found.certificate()).transpose());
    let [rising, minus_one, right] =
        ["x + 1", "-1", "x^1000"].map(|text| formula(text, Some("x")).polynomial(&Q).unwrap());
    let operator = DifferenceOperator::new(&Q, vec![(Q.one(), rising), (Q.zero(), minus_one)]).unwrap();
    time(c, "solvability-degree-1000", |limits| operator.solve(&right, limits));
}

fn values(c: &mut Criterion) {
    for (name, point, digits) in [("evaluate-arctangent", 1, 100_000), ("evaluate-dense", 3, 2_000)] {
        let input = Input::read(&text_of(name), &Notation::default(), &Limits::default()).unwrap();
        let equation = input.differential_equation().unwrap();
        time(c, name, |limits| numeric::Solution::new(&equation, limits)?.evaluate(&[point.into()], digits));
    }
}

fn darboux(c: &mut Criterion) {
    let [p, q] =
        ["x - x*y + 2*x^2", "x*y - 3*y + y^2"].map(|text| formula(text, None).bivariate(&Q, ["x", "y"]).unwrap());
    let field = VectorField::new(p, q).unwrap();
    time(c, "darboux-degree-6", |limits| field.invariant_curves(Some(6), limits));
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    targets = solvers, arithmetic, factorization, closed_forms, guessing_and_closure, minors, sums, values, darboux
}
criterion_main!(benches);
