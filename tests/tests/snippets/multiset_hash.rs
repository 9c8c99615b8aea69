use crate::inputs::*;
use templates::multiset_hash::*;
use test_support::assertions::*;

#[test]
fn operations_match_sorted_vectors() {
    let mut random = Random::new(1);
    let (mut model, mut hash, mut power) = (Vec::new(), Hash::EMPTY, PowerHash::EMPTY);
    let (mut pairs, mut power_pairs) = (Vec::new(), Vec::new());
    for _ in 0..3000 {
        if random.below(6) < model.len() {
            let x: i64 = model.swap_remove(random.below(model.len()));
            hash.remove(x);
            power.remove(x);
        } else {
            let x = random.pick(&TRICKY);
            model.push(x);
            hash.insert(x);
            power.insert(x);
        }
        assert_eq!((hash.size(), hash.is_empty()), (model.len() as i64, model.is_empty()));
        let (other, times) = (random.text(2, &TRICKY), random.below(4));
        let union = sorted(&[&model[..], &other].concat());
        pairs.extend([(sorted(&model), hash), (union.clone(), hash + Hash::of(&other))]);
        pairs.push((sorted(&other), Hash::of(&union) - hash));
        pairs.push((sorted(&model.repeat(times)), hash.repeat(times as u64)));
        power_pairs
            .extend([(sorted(&model), power), (sorted(&other), PowerHash::of(&union) - power)]);
    }
    assert_faithful(pairs);
    assert_faithful(power_pairs);
}

#[test]
fn ranges_match_sorted_slices() {
    let mut random = Random::new(2);
    let mut pairs = Vec::new();
    for len in 1..70 {
        let mut values = random.text(len, &TRICKY[..4]);
        let mut dynamic = DynamicMultisetHash::new(&values);
        for _ in 0..20 {
            let (i, range) = (random.below(len), random.range(len));
            values[i] = random.pick(&TRICKY);
            dynamic.set(i, values[i]);
            let part = sorted(&values[range.clone()]);
            let hashes = [
                Hash::of(&part),
                dynamic.get(range.clone()),
                MultisetHash::new(&values).get(range),
            ];
            pairs.extend(hashes.map(|hash| (part.clone(), hash)));
        }
    }
    assert_faithful(pairs);
}

#[test]
fn shifts_add_to_every_element() {
    let shifted =
        |text: &[i64], by: i64| text.iter().map(|&x| x as i128 + by as i128).collect::<Vec<_>>();
    let texts = tricky_texts();
    let cases = texts.iter().flat_map(|text| TRICKY.map(|by| (text, by)));
    assert_faithful(
        cases.map(|(text, by)| (sorted(&shifted(text, by)), PowerHash::of(text).shifted(by))),
    );
    assert_eq!(PowerHash::single(i64::MAX).shifted(1u64 << 63), PowerHash::single(u64::MAX));
    assert_ne!(PowerHash::single(u64::MAX), PowerHash::single(-1));
}

#[test]
fn thue_morse_positions_differ() {
    // These two sets have equal sums of k-th powers for every k below 12.
    let [a, b] = thue_morse(4096)
        .map(|text| (0..text.len()).filter(|&i| text[i] == b'a').collect::<Vec<_>>());
    assert_ne!(Hash::of(&a), Hash::of(&b));
    assert_ne!(PowerHash::of(&a), PowerHash::of(&b));
}

#[test]
fn multiplicities_never_wrap_round_the_modulus() {
    assert_panics("fewer than 2^60", || Hash::single(1).repeat(P));
    assert_panics("fewer than 2^60", || (0..61).fold(PowerHash::single(1), |all, _| all + all));
    assert!(!(Hash::single(1) - Hash::single(2)).is_empty());
    assert_panics("is not within 0..2", || DynamicMultisetHash::new([1, 2]).set(2, 0));
    assert!(MultisetHash::new([0; 0]).get(..).is_empty());
}

#[test]
fn multiplying_is_adding_again_and_again() {
    use templates::multiset_hash::{Hash, PowerHash};
    let (pair, powers) = (Hash::of([1, 2]), PowerHash::of([1, 2]));
    assert_eq!((pair * 2, pair * 3usize, pair * -1), (pair + pair, pair + pair + pair, -pair));
    assert_eq!((powers * 3u64, powers * -2), (powers + powers + powers, -powers - powers));
    // Only the size is limited, and these have none.
    assert_eq!(Hash::EMPTY.repeat(1 << 60), Hash::EMPTY);
    let mut difference = Hash::single(1) - Hash::single(2);
    let doubled = (0..64).fold(difference, |sum, _| sum + sum);
    assert_eq!(difference.repeat(u64::MAX) + difference, doubled);
    difference *= i64::MIN;
    assert_eq!(difference * -2, doubled);
    assert_panics("fewer than 2^60", || pair * (1u64 << 59));
}
