//! Laws that hold whichever representations the operands and the results have.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;
use proptest::prelude::*;

use super::{context, number};
use crate::engine::number::{Number, Real};
use crate::testing::seeded;

/// Exact literals of every representation, and those on the borders between two.
fn exact() -> impl Strategy<Value = String> {
    let border = (prop::sample::select(vec![1 << 53, 1 << 63, 10i128.pow(18)]), -2..=2i128);
    prop_oneof![
        "-?[0-9]{1,2}",
        "-?[0-9]{1,45}",
        "-?[0-9]{1,12}\\.[0-9]{1,20}",
        "-?[0-9]{1,3}e-?[0-9]{1,2}",
        "-?[0-9]{1,22}/[1-9][0-9]{0,21}",
        ("-?", border, "(e-1|e-18|e-19)?")
            .prop_map(|(sign, (border, step), scale)| format!("{sign}{}{scale}", border + step)),
    ]
}

/// Doubles up to the ends of their range, and big floats beyond.
fn approximate() -> impl Strategy<Value = String> {
    prop_oneof![
        "~-?[0-9]{1,3}\\.[0-9]{1,17}",
        "~-?[1-9]\\.[0-9]{1,17}e-?(15[0-9]|30[0-9]|32[0-9]|400)",
        "~-?[0-9]\\.[0-9]{30}p130",
    ]
}

fn real() -> impl Strategy<Value = Real> {
    prop_oneof![exact(), approximate()].prop_map(|text| number(&text).parts()[0].clone())
}

/// An exact real, complex number or quaternion.
fn exact_number() -> impl Strategy<Value = Number> {
    prop::collection::vec(exact(), 1..=4).prop_map(|texts| {
        let part = |index| texts.get(index).map(|text: &String| number(text).parts()[0].clone());
        Number::quaternion(std::array::from_fn(|index| part(index).unwrap_or(Real::ZERO)))
    })
}

fn rational(x: &Real) -> Rational {
    x.to_rational().unwrap()
}

/// One exact value has one representation, so equal values look alike inside too.
fn same(a: &Number, b: &Number) -> bool {
    a.equals(b) && format!("{a:?}") == format!("{b:?}")
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn arithmetic_is_exact_or_rounded_in_its_last_bits(a in real(), b in real()) {
        let cx = &context("");
        let (p, q) = (rational(&a), rational(&b));
        prop_assert_eq!(a.compare(&b), Some(p.cmp(&q)));
        let exact = a.is_exact() && b.is_exact();
        // An exact operand is rounded first, so a sum's error goes by its larger term.
        let larger = Some(a.log2().max(b.log2()));
        let mut results = vec![
            (a.add(&b, cx), &p + &q, larger),
            (a.sub(&b, cx), &p - &q, larger),
            (a.mul(&b, cx), &p * &q, None),
        ];
        if !b.is_zero() {
            results.push((a.div(&b, cx), &p / &q, None));
        }
        if exact && !b.is_zero() {
            let quotient = Rational::from((&p / &q).floor());
            results.push((a.modulo(&b, cx), &p - &quotient * &q, None));
            results.push((a.floor_div(&b, cx), quotient, None));
        }
        for (found, truth, scale) in results {
            let (found, truth) = (found.unwrap(), Real::from_rational(truth));
            let error = Real::from_rational(rational(&found) - rational(&truth)).log2();
            match exact {
                true => prop_assert!(same(&found.clone().into(), &truth.into()), "{found:?}"),
                false => prop_assert!(error <= scale.unwrap_or(truth.log2()) - 51.0, "{found:?}"),
            }
        }
    }

    #[test]
    fn a_remainder_has_the_divisors_sign_and_is_no_larger(a in real(), b in real()) {
        prop_assume!(!b.is_zero());
        let remainder = a.modulo(&b, &context("")).unwrap();
        prop_assert!(remainder.is_zero() || remainder.is_negative() == b.is_negative());
        prop_assert!(remainder.log2() <= b.log2() + 1e-9);
    }

    #[test]
    fn exact_numbers_obey_the_laws_of_a_division_ring(
        a in exact_number(), b in exact_number(), c in exact_number(),
    ) {
        let cx = &context("exact=0");
        let add = |a: &Number, b: &Number| a.add(b, cx).unwrap();
        let mul = |a: &Number, b: &Number| a.mul(b, cx).unwrap();
        prop_assert!(same(&add(&add(&a, &b), &c), &add(&a, &add(&c, &b))));
        prop_assert!(same(&mul(&mul(&a, &b), &c), &mul(&a, &mul(&b, &c))));
        prop_assert!(same(&mul(&a, &add(&b, &c)), &add(&mul(&a, &b), &mul(&a, &c))));
        prop_assert!(same(&add(&a, &b).sub(&b, cx).unwrap(), &a));
        prop_assert!(b.is_zero() || same(&mul(&a, &b).div(&b, cx).unwrap(), &a));
    }

    #[test]
    fn an_exact_power_has_its_exact_root(x in exact(), z in exact_number(), degree in 2..9i64) {
        let (cx, degree) = (&context("exact=0"), &degree.into());
        let x = Number::from(number(&x).abs(cx).unwrap());
        prop_assert!(same(&x.pow(degree, cx).unwrap().root(degree, cx).unwrap(), &x));
        let root = z.mul(&z, cx).unwrap().sqrt(cx).unwrap();
        prop_assert!(z.parts()[0].is_zero() || same(&root, &z) || same(&root, &z.neg()));
    }

    #[test]
    fn a_printed_exact_number_reads_back_equal(z in exact_number(), x in "-?[0-9]{1,20}\\.[0-9]{1,20}") {
        let whole = z.parts()[0].floor_div(&Real::ONE, &context("")).unwrap().into();
        for (value, changes) in [
            (&z, "format=frac"),
            (&number(&x), ""),
            (&number(&x), "format=fix digits=20"),
            (&number(&x), "format=sci digits=39"),
            (&number(&x), "format=eng digits=39"),
            (&whole, ""),
            (&whole, "base=2"),
            (&whole, "base=3"),
            (&whole, "base=16"),
            (&z, "base=16 format=frac"),
        ] {
            let mut text = String::new();
            value.write(&mut text, &context(changes)).unwrap();
            prop_assert!(same(&number(&text), value), "{changes}: {text}");
        }
    }

    #[test]
    fn a_literal_reads_back_equal(re in real(), im in real()) {
        let (z, mut text) = (Number::complex(re, im), String::new());
        z.write_literal(&mut text);
        prop_assert!(number(&text).equals(&z) && number(&text).is_exact() == z.is_exact(), "{text}");
    }
}
