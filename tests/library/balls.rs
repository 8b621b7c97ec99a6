//! Balls against exact rationals, against the correctly rounded functions of `dashu-float`, and against identities.

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use indicial::ball::{Ball, ComplexBall, isolate_roots};
use indicial::formula::Formula;
use indicial::prelude::*;
use num_traits::{Signed, Zero};

use crate::common::*;

fn random_integer(dice: &mut Dice) -> BigInt {
    let size = (0..dice.between(1, 3)).fold(BigInt::zero(), |n, _| n << 64 | BigInt::from(dice.word()));
    (size >> dice.between(0, 63)) * dice.pick(&[-1, 1])
}

fn random_rational(dice: &mut Dice) -> BigRational {
    BigRational::new(random_integer(dice) << dice.between(0, 70), random_integer(dice).abs() + 1)
}

fn holds(ball: &Ball, value: &BigRational) -> bool {
    BigRational::from_float(ball.radius()).is_none_or(|radius| (ball.centre_as_rational() - value).abs() <= radius)
}

fn enclosed(text: &str, bits: usize) -> ComplexBall {
    text.parse::<Formula>().unwrap().enclose(bits).unwrap()
}

/// A number such as `-1.5e-7` or `1.5 + -2.0*I`.
fn decimal(text: &str) -> ComplexBall {
    let real = |text: &str| {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let whole = ComplexBall::from(Ball::from(&mantissa.replace('.', "").parse::<BigInt>().unwrap()));
        whole * ComplexBall::from(10).with_bits(900).powi(exponent.parse::<i64>().unwrap() - places as i64)
    };
    match text.split_once(" + ") {
        Some((re, im)) => real(re) + real(im.trim_end_matches("*I")) * ComplexBall::I,
        None => real(text),
    }
}

#[test]
fn arithmetic_holds_the_exact_result() {
    for seed in seeds(300) {
        let dice = &mut Dice::new(seed);
        let bits = dice.pick(&[2, 5, 24, 53, 64, 65, 128, 200]);
        let mut values = Vec::from_iter((0..3).map(|_| random_rational(dice)));
        // Nearly equal numbers cancel.
        values.push(&values[0] + BigRational::new(1.into(), BigInt::from(3) << dice.between(0, 150)));
        let mut balls = Vec::from_iter(values.iter().map(|value| Ball::from_rational(value, bits)));
        for _ in 0..8 {
            let [i, j] = [0; 2].map(|_| dice.between(0, values.len() as i64 - 1) as usize);
            let (value, ball) = match dice.between(0, 3) {
                0 => (&values[i] + &values[j], &balls[i] + &balls[j]),
                1 => (&values[i] - &values[j], &balls[i] - &balls[j]),
                2 if !values[j].is_zero() => (&values[i] / &values[j], &balls[i] / &balls[j]),
                _ => (&values[i] * &values[j], &balls[i] * &balls[j]),
            };
            assert!(holds(&ball, &value), "seed {seed}: {ball} misses {value}");
            assert!(holds(&(&ball * &ball).sqrt(), &value.abs()), "seed {seed}: the root misses {value}");
            values.push(value);
            balls.push(ball);
        }
    }
}

#[test]
fn long_products_and_quotients_hold_the_exact_result_tightly() {
    // Long enough for the transforms without vector instructions, and for Newton's method.
    let [a, b] = [(3, 1_000_000), (-7, 570_001)].map(|(base, exponent)| BigInt::from(base).pow(exponent));
    let (x, y) = (Ball::from(&a), Ball::from(&b));
    assert!(&x * &y == Ball::from(&(&a * &b)));
    for bits in [40_000, 200_000] {
        let defect = (x.with_bits(bits) / &y).with_bits(2 * bits) * &y - &x;
        assert!(defect.contains_zero());
        assert!((defect * Ball::from(&(BigInt::from(1) << (bits - 10))) / &x).radius() < 1.0);
    }
}

#[test]
fn real_functions_agree_with_correctly_rounded_ones() {
    type Float = FBig<HalfEven>;
    let exactly = |x: Float| {
        let (mantissa, exponent) = (x.repr().significand().to_string().parse::<BigInt>().unwrap(), x.repr().exponent());
        BigRational::new(mantissa << exponent.max(0), BigInt::from(1) << (-exponent).max(0))
    };
    for seed in seeds(40) {
        let dice = &mut Dice::new(seed);
        let (bits, x) =
            (dice.pick(&[10, 53, 130, 700]), dice.between(2, 499) as f64 / dice.pick(&[1.0, 7.0, 1e3, 1e30]));
        let ball = ComplexBall::from(Ball::from_f64(x)).with_bits(bits);
        let float = Float::try_from(x).unwrap().with_precision(3 * bits + 200).value();
        let pairs = [
            (ball.exp(), float.exp()),
            ((-&ball).exp(), (-&float).exp()),
            (ball.log(), float.ln()),
            (ball.cos_sin()[0].clone(), float.cos()),
            (ball.cos_sin()[1].clone(), float.sin()),
            (ball.atan(), float.atan()),
            (ball.asinh(), float.asinh()),
            (Ball::pi(bits).into(), Float::pi(3 * bits)),
        ];
        for (i, (ours, theirs)) in pairs.into_iter().enumerate() {
            assert!(ours.is_real() && holds(&ours.re, &exactly(theirs)), "seed {seed}, function {i} at {x}: {ours}");
            assert!(bits < 100 || (&ours / ComplexBall::from(ours.abs() + Ball::from(1))).radius() < 1e-30, "{ours}");
        }
    }
}

#[test]
fn complex_functions_keep_their_identities_and_shrink_onto_one_value() {
    type Map = fn(&ComplexBall) -> ComplexBall;
    let maps: [Map; 9] = [
        ComplexBall::exp,
        ComplexBall::log,
        ComplexBall::sqrt,
        ComplexBall::gamma,
        ComplexBall::atan,
        ComplexBall::asin,
        ComplexBall::acosh,
        ComplexBall::zeta,
        |z| z.hypergeometric(&[z.conj()], &[ComplexBall::I]),
    ];
    for seed in seeds(20) {
        let dice = &mut Dice::new(seed);
        let text = format!("({} + {}*I)/7 + 1/11", dice.between(-60, 60), dice.pick(&[-40, -1, 0, 0, 3, 25]));
        let [rough, z] = [dice.between(12, 70) as usize, 250].map(|bits| enclosed(&text, bits));
        for (i, map) in maps.iter().enumerate() {
            let (wide, narrow) = (map(&rough), map(&z));
            assert!(wide.overlaps(&narrow), "map {i} at {text}: {wide} and {narrow}");
        }
        let (one, pi) = (ComplexBall::from(1), ComplexBall::from(Ball::pi(250)));
        let identities = [
            (z.log().exp(), z.clone()),
            (z.sqrt(), (z.log() / ComplexBall::from(2)).exp()),
            (z.asin().cos_sin()[1].clone(), z.clone()),
            (z.gamma() * (&one - &z).gamma() * &(&pi * &z).cos_sin()[1], pi.clone()),
            (z.hypergeometric(&[], &[]), z.exp()),
        ];
        for (i, (left, right)) in identities.iter().enumerate() {
            assert!(left.overlaps(right) && left.radius() < 1e-50, "identity {i} at {text}: {left} and {right}");
        }
    }
}

#[test]
fn constants_have_their_known_digits() {
    // From mpmath.
    let known = [
        ("EulerGamma", "0.5772156649015328606065120900824024310422"),
        ("Catalan", "0.9159655941772190150546035149323841107741"),
        ("zeta(1/2)", "-1.460354508809586812889499152515298012467"),
        ("gamma(-7/3)", "-1.305756584446886116340099170006138293179"),
        ("zeta(2 + 3*I)", "0.7980219851462757206222945007248126860252 + -0.1137443080529385002159133658573150755701*I"),
        ("zeta(-5/2)", "0.008516928777850330542358567028344486936276"),
        ("polygamma(0, -7/3)", "2.860337012784840099026230611926315449557"),
        (
            "polygamma(3, 1/2 + 9*I)",
            "-2.152360972384931310036497772736472561839e-22 + 0.002760605686575823472057111383589379164145*I",
        ),
        ("acos(2)", "0.0 + 1.316957896924816708625046347307968444027*I"),
        ("atanh(-3)", "-0.3465735902799726547086160607290882840378 + 1.570796326794896619231321691639751442099*I"),
        ("atan(-2*I)", "-1.570796326794896619231321691639751442099 + -0.5493061443340548456976226184612628523237*I"),
        ("asinh(-2*I)", "-1.316957896924816708625046347307968444027 + -1.570796326794896619231321691639751442099*I"),
        ("acosh(-2)", "1.316957896924816708625046347307968444027 + 3.141592653589793238462643383279502884197*I"),
        ("erf(3/2)", "0.9661051464753107270669762616459478586814"),
        ("besselj(-3, 5/2)", "-0.2166003910391135247666890035159637217168"),
        ("besseli(1/3, -2)", "1.079391290686431511975099008449846820986 + 1.869560556716246480369494659178608319065*I"),
        ("airyai(-2)", "0.2274074282016855759919244360378737994608"),
        ("airybiprime(3/2)", "1.886212254848165488692347024025147595705"),
    ];
    for (formula, digits) in known {
        let distance = (enclosed(formula, 200) - decimal(digits)).abs();
        assert!((distance - Ball::from_f64(1e-37)).is_negative(), "{formula} is {:.40}", enclosed(formula, 200));
    }
}

#[test]
fn the_printed_ball_holds_the_ball() {
    for seed in seeds(200) {
        let dice = &mut Dice::new(seed);
        let (bits, digits) = (dice.pick(&[8, 30, 90]), dice.between(0, 30) as usize);
        let mut part = || {
            format!(
                "{}/{}*10^({})",
                dice.between(-99, 99),
                dice.pick(&[1, 8, 7, 100]),
                dice.pick(&[-400, -3, 0, 0, 1, 17])
            )
        };
        let text = format!("{} + {}*I", part(), part());
        let printed = enclosed(&text, bits).to_decimal(digits).unwrap();
        let distance = (decimal(&format!("{} + {}*I", printed.real, printed.imaginary)) - enclosed(&text, 900)).abs();
        assert!(!(distance - decimal(&printed.radius).re).is_positive(), "{text} is not in {printed}");
    }
    let printed = |text: &str, digits| enclosed(text, 99).to_decimal(digits).unwrap().to_string();
    assert_eq!(
        [printed("1000", 9), printed("-1/8", 9), printed("0", 9), printed("2^80", 2)],
        ["1000", "-0.125", "0", "1.21e24 +/- 1.1e21"]
    );
    assert!(enclosed("1/(sin(1)^2 + cos(1)^2 - 1)", 99).to_decimal(9).is_none());
}

#[test]
fn each_planted_root_lies_in_one_disc() {
    for seed in seeds(6) {
        let dice = &mut Dice::new(seed);
        let scale = dice.pick(&["1", "1", "10^(-40)", "10^400"]);
        let mut texts =
            Vec::from_iter((0..dice.between(1, 6)).map(|i| format!("{i}/3 + {}*{scale}*I", dice.between(-2, 2))));
        texts.push(format!("{} + 10^(-30)", texts[0]));
        let planted = Vec::from_iter(texts.iter().map(|text| enclosed(text, 12_000)));
        let times = |p: Vec<ComplexBall>, root: &ComplexBall| {
            let zero = [ComplexBall::from(0)];
            zero.iter().chain(&p).zip(p.iter().chain(&zero)).map(|(lower, own)| lower - own * root).collect()
        };
        let p: Vec<_> = planted.iter().fold(vec![1.into()], times);
        let discs =
            [300, 12_000].into_iter().find_map(|bits| isolate_roots(&p, bits)).unwrap_or_else(|| panic!("{texts:?}"));
        assert_eq!(discs.len(), planted.len());
        for root in &planted {
            assert_eq!(discs.iter().filter(|disc| disc.overlaps(root)).count(), 1, "{texts:?}");
        }
    }
    assert!(isolate_roots(&[1, -2, 1].map(ComplexBall::from), 200).is_none());
}
