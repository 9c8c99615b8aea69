use crate::inputs::*;
use rstest::rstest;
use templates::collision::one_comparison;
use templates::mod_hash::*;
use test_support::assertions::*;

#[rstest]
fn random_bases_match_slices(
    #[values(1_000_000_007, 1_000_000_009, (1 << 31) - 1, (1 << 32) - 5, P, u64::MAX - 58)]
    prime: u64,
) {
    let (mut random, hasher) = (Random::new(prime), ModHasher::new(prime));
    let (p, wide) =
        (prime as i128, |text: &[u64]| text.iter().map(|&x| x as i128).collect::<Vec<_>>());
    // Few pairs, since a 30-bit hash is expected to collide among many.
    for len in 0..60 {
        let text = random.repetitive(len, &[0, 1, prime - 1, prime, prime + 1, u64::MAX]);
        let (hashes, r, s) = (hasher.substrings(&text), random.range(len), random.range(len));
        assert_eq!(hashes.get(r.clone()), ModHasher::new(prime).of(&text[r.clone()]));
        assert_eq!(hashes.get(r.clone()) == hashes.get(s.clone()), text[r] == text[s]);
    }
    let unsigned =
        [&[][..], &[0], &[0, 0], &[1], &[0, 1], &[1, 0], &[prime], &[prime - 1], &[u64::MAX]];
    let signed = [-1, -(p.min(1 << 63))].map(|x| (vec![x], hasher.of([x as i64])));
    assert_faithful(unsigned.map(|text| (wide(text), hasher.of(text))).into_iter().chain(signed));
    assert_faithful(thue_morse(2048).map(|text| (text.clone(), hasher.of(text))));
}

#[rstest]
fn given_bases_give_the_plain_value(
    #[values(1, 2, 1000, (1 << 32) - 1, 1 << 32, P, u64::MAX - 58, u64::MAX)] modulus: u64,
    #[values(Order::HighFirst, Order::LowFirst)] order: Order,
) {
    let mut random = Random::new(modulus);
    for len in 0..40 {
        let (base, text, range) = (random.word(), random.text(len, &TRICKY), random.range(len));
        let (m, mut power, mut expected) = (modulus as u128, 1, 0);
        let mut part = text[range.clone()].to_vec();
        if order == Order::HighFirst {
            part.reverse();
        }
        for symbol in part {
            expected = (expected + (symbol as i128).rem_euclid(m as i128) as u128 * power) % m;
            power = power * base as u128 % m;
        }
        let hasher = ModHasher::with_base(modulus, base, order);
        assert_eq!(hasher.of(&text[range.clone()]).value(), expected as u64);
        assert_eq!(hasher.substrings(&text).get(range).value(), expected as u64);
    }
}

#[rstest]
fn the_worst_pair_meets_the_bound_exactly(
    #[values((5, 4), (7, 4), (11, 3), (13, 3))] case: (u64, u32),
) {
    // Two texts collide when their difference hashes to zero, so try every difference.
    let (prime, len) = case;
    let digits = |number: u64| (0..len).map(|i| number / prime.pow(i) % prime).collect::<Vec<_>>();
    let colliding_bases = |number: u64| {
        let value = |base: u64| {
            ModHasher::with_base(prime, base, Order::LowFirst).of(digits(number)).value()
        };
        (1..prime).filter(|&base| value(base) == 0).count()
    };
    let worst = (1..prime.pow(len)).map(colliding_bases).max().unwrap();
    assert_eq!(worst as f64 / (prime - 1) as f64, one_comparison(len as u64, prime));
}

#[test]
fn wide_symbols_differ_under_small_primes() {
    // Each prime has keys of its own, so these pairs should agree for about one prime in 500.
    let primes = (500..2000u64).filter(|n| (2..*n).all(|d| n % d != 0));
    let agreeing = |p: u64| {
        (1..6).filter(move |&k| ModHasher::new(p).of([p.pow(k)]) == ModHasher::new(p).of([0]))
    };
    assert!(primes.flat_map(agreeing).count() < 20);
}

#[test]
fn only_primes_get_a_random_base() {
    for n in 0..300u64 {
        if n >= 2 && (2..n).all(|d| n % d != 0) {
            assert!((1..n).contains(&ModHasher::new(n).base()));
        } else {
            assert_panics("is not prime", || ModHasher::new(n));
        }
    }
    for strong_pseudoprime in [3_215_031_751, 3_825_123_056_546_413_051] {
        assert_panics("is not prime", || ModHasher::new(strong_pseudoprime));
    }
    assert_panics("must be positive", || ModHasher::with_base(0, 1, Order::LowFirst));
    assert_panics("is not within 0..1", || DoubleHash::new("a").get(..2));
}

#[test]
fn double_hashes_match_slices() {
    let mut random = Random::new(1);
    let text = random.repetitive(300, &TRICKY);
    let hashes = DoubleHash::new(&text);
    let ranges =
        (0..2000).map(|_| random.range(300)).map(|r| (text[r.clone()].to_vec(), hashes.get(r)));
    assert_faithful(
        ranges.chain(tricky_texts().into_iter().map(|text| (text.clone(), PackedHash::of(text)))),
    );
    assert_faithful(thue_morse(2048).map(|text| (text.clone(), PackedHash::of(text))));
}

#[test]
fn compression_separates_what_xor_folding_confuses() {
    let fold = |x: u64| (x >> 32) as u32 ^ x as u32;
    let mut random = Random::new(2);
    for _ in 0..50 {
        let (x, both_halves) = (random.word(), (random.word() >> 32 | 1) * ((1 << 32) + 1));
        for y in [x.rotate_left(32), x ^ both_halves] {
            assert_eq!(fold(x), fold(y));
            assert_ne!(compress(x), compress(y));
        }
    }
    let below_2_32 = (1 << 32) - 5;
    assert_faithful([0, below_2_32, below_2_32 << 32].map(|x| (x, compress(x))));
}

/// Under every base modulo 7, these two would have one hash.
#[test]
fn a_text_as_long_as_the_prime_is_refused_under_a_drawn_base() {
    let hasher = ModHasher::new(7);
    let hashes = hasher.substrings([1, 0, 0, 0, 0, 0, 0]);
    assert_eq!(hashes.get(1..), hasher.of([0; 6]));
    assert_panics("shorter than the prime", || hashes.get(..));
    assert_panics("shorter than the prime", || hasher.of([0, 0, 0, 0, 0, 0, 1]));
}
