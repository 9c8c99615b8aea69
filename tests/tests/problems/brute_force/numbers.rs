use super::{Case, joined, yes_or_no};
use test_support::random::Random;

pub fn abc274_ex(random: &mut Random) -> Case {
    let (n, big) = (random.within(1..=70), 10u64.pow(18));
    let choices = [0, 0, 0, 0, 1, big, big ^ 1];
    let count = random.within(4..=7);
    let values: Vec<u64> = (0..n).map(|_| random.pick(&choices[..count])).collect();
    let (mut input, mut answer) = (format!("{n} 40\n{}\n", joined(&values, " ")), String::new());
    for _ in 0..40 {
        let [(a, b), (e, f)] = [0; 2].map(|_| random.ends(n - 1));
        let c = random.within(0..=n - 1 - (b - a));
        let xor = (0..=b - a).map(|k| values[a + k] ^ values[c + k]);
        input += &(joined([a, b, c, c + b - a, e, f].map(|i| i + 1), " ") + "\n");
        answer += yes_or_no(xor.lt(values[e..=f].iter().copied()));
    }
    (input, answer)
}

/// Each number is a small one times a power of ten, so that products need no long arithmetic.
pub fn abc339_f(random: &mut Random) -> Case {
    let heads: [u128; 8] = [1, 3, 9, 27, 1_000_000_007, (1 << 61) - 1, 1 << 61, 3 << 61];
    let draw = |_| (random.pick(&heads), random.pick(&[0, 0, 1, 450, 900]));
    let numbers: Vec<(u128, usize)> = (0..30).map(draw).collect();
    let pairs = numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a.0 * b.0, a.1 + b.1)));
    let count: usize = pairs.map(|p| numbers.iter().filter(|&&c| c == p).count()).sum();
    let lines = numbers.iter().map(|&(head, zeros)| format!("{head}{}", "0".repeat(zeros)));
    (format!("30\n{}", joined(lines, "\n")), count.to_string())
}

pub fn cf_213e(random: &mut Random) -> Case {
    let n = random.within(1..=4);
    let m = random.within(n..=40);
    let (a, b) = (random.permutation(n), random.permutation(m));
    let fits = |&d: &usize| {
        let mut rest = b.iter();
        a.iter().all(|x| rest.any(|&y| y == x + d))
    };
    let input = format!("{n} {m}\n{}\n{}", joined(&a, " "), joined(&b, " "));
    (input, (0..=m).filter(fits).count().to_string())
}

pub fn cf_1746f(random: &mut Random) -> Case {
    let (n, choices) = (random.within(1..=14), &[1, 3, 2, 1_000_000_000][..random.within(1..=4)]);
    let mut values: Vec<u32> = (0..n).map(|_| random.pick(choices)).collect();
    let (mut input, mut answer) = (format!("{n} 80\n{}\n", joined(&values, " ")), String::new());
    for _ in 0..80 {
        let ((l, r), k) = (random.ends(n - 1), random.within(1..=n.min(4)));
        if random.below(4) == 0 {
            values[l] = random.pick(choices);
            input += &format!("1 {} {}\n", l + 1, values[l]);
        } else {
            let count = |x: &u32| values[l..=r].iter().filter(|&y| y == x).count();
            input += &format!("2 {} {} {k}\n", l + 1, r + 1);
            answer += yes_or_no(choices.iter().all(|x| count(x) % k == 0));
        }
    }
    (input, answer.to_uppercase())
}

/// Floyd and Warshall, on lengths that fit in 128 bits.
pub fn cf_464e(random: &mut Random) -> Case {
    let (n, top) = (random.within(1..=12), random.pick(&[0, 2, 5, 100]));
    let m = if n == 1 { 0 } else { random.within(0..=2 * n) };
    let mut input = format!("{n} {m}\n");
    let mut paths = vec![vec![(u128::MAX / 4, Vec::new()); n + 1]; n + 1];
    (1..=n).for_each(|v| paths[v][v].0 = 0);
    for _ in 0..m {
        let (order, x) = (random.permutation(n), top - random.within(0..=top.min(3)));
        input += &format!("{} {} {x}\n", order[0], order[1]);
        for (u, v) in [(order[0], order[1]), (order[1], order[0])] {
            paths[u][v] = (paths[u][v].0.min(1 << x), vec![v]);
        }
    }
    for (via, u, v) in
        (1..=n).flat_map(|k| (1..=n).flat_map(move |u| (1..=n).map(move |v| (k, u, v))))
    {
        let (first, second) = (&paths[u][via], &paths[via][v]);
        if first.0 + second.0 < paths[u][v].0 {
            paths[u][v] = (first.0 + second.0, [&first.1[..], &second.1].concat());
        }
    }
    let (s, t) = (random.within(1..=n), random.within(1..=n));
    let (length, path) = &paths[s][t];
    let answer =
        format!("{}\n{}\n{s} {}\n", length % 1_000_000_007, path.len() + 1, joined(path, " "));
    (format!("{input}{s} {t}\n"), if *length < u128::MAX / 4 { answer } else { "-1\n".into() })
}

/// The interactor knows the secret, so there is no answer to store.
pub fn guess_number(random: &mut Random) -> Case {
    let n = random.pick(&[1, 2, 7, 1 << 29, 1_000_000_000]);
    let inner = random.within(1..=n);
    (format!("{n} {}", random.pick(&[1, inner, n])), String::new())
}
