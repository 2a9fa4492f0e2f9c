//! Lists, strings and sets that share storage, checked against plain ones from the standard library.

use std::collections::BTreeSet;

use fastrand::Rng;
use unicode_segmentation::UnicodeSegmentation;

use super::text::resolve;
use super::*;
use crate::engine::context::Context;
use crate::engine::host::NullHost;
use crate::engine::settings::Settings;

/// Changes random members of a small pool, sometimes keeping the old value beside the new one.
fn walk<T: Clone>(
    first: T,
    mut change: impl FnMut(&mut T, &mut Rng, &Context),
    check: impl Fn(&T),
) {
    let cx = Context::new(Settings::default(), &NullHost);
    let (mut random, mut pool) = (Rng::with_seed(7), vec![first]);
    for _ in 0..1500 {
        let index = random.usize(..pool.len());
        if random.bool() {
            pool.push(pool[index].clone());
        }
        change(&mut pool[index], &mut random, &cx);
        while pool.len() > random.usize(1..5) {
            pool.swap_remove(random.usize(..pool.len()));
        }
        pool.iter().for_each(&check);
    }
}

/// A number inside so many lists.
fn nested(number: i64, depth: usize) -> Value {
    (0..depth).fold(Value::int(number), |inner, _| Value::list(vec![inner]).unwrap())
}

fn unnested(value: &Value) -> (usize, i64) {
    match value {
        Value::List(list) => (unnested(&list[0]).0 + 1, unnested(&list[0]).1),
        number => (0, number.as_int().unwrap()),
    }
}

fn random_item(random: &mut Rng) -> (usize, i64) {
    (
        usize::from(random.u8(..) == 0) + usize::from(random.u8(..) < 3),
        random.i64(..400).rem_euclid(400),
    )
}

#[test]
fn lists_that_share_storage_act_as_copies() {
    let change = |(list, model): &mut (List, Vec<_>), random: &mut Rng, cx: &Context| {
        if random.bool() {
            let more: Vec<_> = (0..random.usize(..9)).map(|_| random_item(random)).collect();
            let values: Vec<_> =
                more.iter().map(|&(depth, number)| nested(number, depth)).collect();
            list.extend(&values, cx.host).unwrap();
            model.extend(more);
        } else {
            let range = resolve(random.i64(..5).rem_euclid(5), -random.i64(1..4), model.len());
            *list = list.part(range.clone(), cx.host).unwrap();
            *model = model[range].to_vec();
        }
    };
    let first = List::new((0..90).map(Value::int).collect()).unwrap();
    walk((first, (0..90).map(|number| (0, number)).collect()), change, |(list, model)| {
        assert!(list.iter().map(unnested).eq(model.iter().copied()));
        assert_eq!(list.extent(), Extent::around(list.iter()));
    });
}

#[test]
fn a_list_that_holds_itself_is_freed() {
    let cx = Context::new(Settings::default(), &NullHost);
    let Ok(Value::Percentage(witness)) = Percentage::of_fraction(&Value::int(1), &cx) else {
        panic!("not a percentage");
    };
    let mut list = List::new(vec![Value::Percentage(witness.clone()); 100]).unwrap();
    for _ in 0..4 {
        let held = list.clone();
        list.extend(&[held.into()], &NullHost).unwrap();
    }
    drop(list);
    assert_eq!(Arc::strong_count(&witness), 1);
}

#[test]
fn positions_in_long_strings_are_those_of_their_characters() {
    for pieces in
        [&["a", "bc"][..], &["a", "é", "\u{301}", "🇫", "🇷", "\r", "\n", "👩", "\u{200d}", "xyz"]]
    {
        let change = |(text, model): &mut (Text, String), random: &mut Rng, cx: &Context| {
            let characters: Vec<_> = model.graphemes(true).collect();
            let far = characters.len() as i64 + 3;
            let (from, to) = (random.i64(-far..far), random.i64(-far..far));
            let expected = characters[resolve(from, to, characters.len())].concat();
            match random.u8(..4) {
                0 => assert_eq!(text.count(cx).unwrap(), characters.len()),
                1 => assert_eq!(text.part(from, to, cx).unwrap().as_str(), expected),
                2 => {
                    let (from, to) = (random.i64(0..3), -random.i64(1..3));
                    *text = text.part(from, to, cx).unwrap();
                    *model = characters[resolve(from, to, characters.len())].concat();
                }
                _ => {
                    let more: String =
                        (0..3).map(|_| pieces[random.usize(..pieces.len())]).collect();
                    text.extend(&more, cx).unwrap();
                    model.push_str(&more);
                }
            }
        };
        let first = pieces.concat().repeat(250 / pieces.concat().len() + 1);
        walk((Text::new(first.clone()).unwrap(), first), change, |(text, model)| {
            assert_eq!(text.as_str(), model);
        });
    }
}

#[test]
fn sets_are_the_same_as_lists_and_as_trees() {
    let change = |(set, model): &mut (Set, BTreeSet<_>), random: &mut Rng, cx: &Context| {
        let count = if random.u8(..10) == 0 { 60 } else { 2 };
        let others: BTreeSet<_> = (0..count).map(|_| random_item(random)).collect();
        let values: Vec<_> = others.iter().map(|&(depth, number)| nested(number, depth)).collect();
        let other = Set::of(cx, &values).unwrap();
        assert_eq!(set.contains(&values[0], cx).unwrap(), model.contains(others.first().unwrap()));
        match random.u8(..6) {
            0 => set.extend(&other, cx).map(|()| model.extend(others)).unwrap(),
            1 => set.absorb(&other, cx).map(|()| model.extend(others)).unwrap(),
            2 => set.insert(&values[0], cx).map(|()| model.extend(others.first())).unwrap(),
            3 => set.remove(&other, cx).map(|()| *model = &*model - &others).unwrap(),
            4 => assert_eq!(set.as_list().len(), model.len()),
            _ => {
                let range = resolve(random.i64(0..2), -random.i64(1..3), model.len());
                *set = set.part(range.clone(), cx).unwrap();
                *model = model.iter().copied().take(range.end).skip(range.start).collect();
            }
        }
    };
    walk((Set::of_ascending(Vec::new()).unwrap(), BTreeSet::new()), change, |(set, model)| {
        assert!(set.iter().map(unnested).eq(model.iter().copied()));
        assert_eq!((set.len(), set.extent()), (model.len(), Extent::around(set.iter())));
    });
}
