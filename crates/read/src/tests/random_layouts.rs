//! Random networks in random layouts. Each must be read rightly, or be asked about with an answer that makes it right.
//!
//! For a long run, and its shares: `HYPERLENS_LAYOUTS=20000 cargo test -p hyperlens-read random_layouts -- --nocapture`.

use std::collections::BTreeSet;
use std::path::Path;

use hyperlens_graph::Silent;
use hyperlens_graph::random::{Random, stream};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::Folder;
use crate::testing::setting;
use crate::{ReadOptions, open};

type Rows = Vec<Vec<String>>;
type Links = BTreeSet<[String; 2]>;

const ONE_MODE_TITLES: [&str; 6] =
    ["source,target", "from,to", "gene1,gene2", "lender,borrower", "u,v", "Sender ID,Receiver ID"];
const TWO_MODE_TITLES: [&str; 5] = ["drug,target", "plant,pollinator", "shop,brand", "userId,movieId", "source,target"];

struct Sample {
    /// The names that can stand first in a link, and those that can stand second. One-mode networks have them twice.
    names: [Vec<String>; 2],
    links: Vec<[usize; 2]>,
    titles: Vec<String>,
    is_two_mode: bool,
}

fn pick<T: Clone>(random: &mut Random, choices: &[T]) -> T {
    choices.choose(random).unwrap().clone()
}

/// Sometimes puts row numbers in front, as pandas does. The first of `rows` is the header.
fn perhaps_number(rows: &mut Rows, random: &mut Random) {
    if random.random_bool(0.25) {
        let title = pick(random, &["", "id", "Unnamed: 0"]);
        (0..)
            .zip(rows)
            .for_each(|(number, row)| row.insert(0, if number == 0 { title.into() } else { number.to_string() }));
    }
}

impl Sample {
    fn new(random: &mut Random) -> Self {
        let (is_two_mode, style) = (random.random_bool(0.4), random.random_range(0..4));
        let name = |number: usize| match style {
            0 => number.to_string(),
            1 => (1000 + 37 * number).to_string(),
            2 => format!("GN{number}"),
            _ => format!(
                "{}{}ia",
                ["Al", "Bor", "Cas", "Dun", "Els"][number % 5],
                "aeiouynrstlmkpdg".repeat(9).split_at(number / 5 + 1).0
            ),
        };
        let sizes = [random.random_range(8..40), random.random_range(8..40)];
        let first: Vec<String> = (1..=sizes[0]).map(name).collect();
        let second = if is_two_mode { (sizes[0] + 1..=sizes[0] + sizes[1]).map(name).collect() } else { first.clone() };
        let mut links = BTreeSet::new();
        for _ in 0..random.random_range(2..5) * first.len().max(second.len()) {
            // Squaring gives the network hubs.
            let [a, b] =
                [first.len(), second.len()].map(|size| (random.random::<f64>().powi(2) * size as f64) as usize);
            if is_two_mode || (a != b && !links.contains(&[b, a])) {
                links.insert([a, b]);
            }
        }
        let mut links = Vec::from_iter(links);
        if random.random_bool(0.6) {
            links.shuffle(random);
        }
        let titles = pick(random, if is_two_mode { &TWO_MODE_TITLES } else { &ONE_MODE_TITLES });
        Self { names: [first, second], links, titles: titles.split(',').map(String::from).collect(), is_two_mode }
    }

    fn ends(&self, link: [usize; 2]) -> [String; 2] {
        [0, 1].map(|side| self.names[side][link[side]].clone())
    }

    fn has(&self, a: usize, b: usize) -> bool {
        self.links.contains(&[a, b]) || (!self.is_two_mode && self.links.contains(&[b, a]))
    }

    /// The ends, with an index before them, a relation between them and values after them. Titled values may stand anywhere.
    fn as_list(&self, random: &mut Random) -> Rows {
        type Cell = fn(&mut Random) -> String;
        let values: [(&[&str], Cell); 6] = [
            (&["weight", "rho"], |random| format!("{:.3}", random.random::<f64>())),
            (&["count", "calls"], |random| random.random_range(1..30).to_string()),
            (&["date", "seen"], |random| {
                format!("2020-0{}-1{}", random.random_range(1..10), random.random_range(0..10))
            }),
            (&["timestamp", "at"], |random| random.random_range(1_400_000_000..1_500_000_000).to_string()),
            (&["type", "evidence"], |random| pick(random, &["screen", "paper", "review"]).into()),
            (&["note"], |random| pick(random, &["", "", "", "", "", "", "", "check"]).into()),
        ];
        let has_header = random.random_bool(0.6);
        let mut rows: Rows =
            [self.titles.clone()].into_iter().chain(self.links.iter().map(|&link| self.ends(link).into())).collect();
        let count = random.random_range(0..4);
        for (titles, cell) in values.sample(random, count).copied().collect::<Vec<_>>() {
            let width = rows[0].len();
            let place = if has_header {
                random.random_range(0..=width)
            } else if titles[0] == "type" {
                pick(random, &[1, width])
            } else {
                width
            };
            rows[0].insert(place, pick(random, titles).into());
            rows[1..].iter_mut().for_each(|row| row.insert(place, cell(random)));
        }
        perhaps_number(&mut rows, random);
        rows.split_off(usize::from(!has_header))
    }

    fn as_matrix(&self, random: &mut Random) -> Rows {
        let (most, nothing) = (pick(random, &[1, 9, 400]), pick(random, &["0", "0", "", "NA"]));
        let mut entries: Vec<Vec<u32>> = (0..self.names[0].len())
            .map(|a| {
                (0..self.names[1].len()).map(|b| u32::from(self.has(a, b)) * random.random_range(1..=most)).collect()
            })
            .collect();
        let [mut rows, mut columns] = self.names.clone();
        if random.random_bool(0.3) {
            entries.iter_mut().for_each(|row| row.push(row.iter().sum()));
            entries.push((0..=columns.len()).map(|column| entries.iter().map(|row| row[column]).sum()).collect());
            let title = pick(random, &["Total", "All", "Suma"]);
            [&mut rows, &mut columns].into_iter().for_each(|labels| labels.push(title.into()));
        }
        let cell = |entry: &u32| if *entry == 0 { nothing.into() } else { entry.to_string() };
        let body =
            rows.into_iter().zip(&entries).map(|(name, row)| [name].into_iter().chain(row.iter().map(cell)).collect());
        columns.insert(0, pick(random, &["", "", "name", &self.titles[0]]).into());
        let footnote = random.random_bool(0.2).then(|| vec!["Source: field notes".into()]);
        [columns].into_iter().chain(body).chain(footnote).collect()
    }

    fn as_melted(&self, random: &mut Random) -> Rows {
        let marks = pick(random, &[["0", "1"], ["False", "True"], ["NA", "0.5"], ["", "3"], ["0.0", "2.5"]]);
        let header = pick(
            random,
            &[["Var1", "Var2", "value"], ["level_0", "level_1", "0"], [&self.titles[0], &self.titles[1], "n"]],
        );
        let pairs = (0..self.names[0].len()).flat_map(|a| (0..self.names[1].len()).map(move |b| [a, b]));
        let row = |[a, b]: [usize; 2]| {
            self.ends([a, b]).into_iter().chain([marks[usize::from(self.has(a, b))].into()]).collect()
        };
        let mut rows = [header.map(String::from).into()].into_iter().chain(pairs.map(row)).collect();
        perhaps_number(&mut rows, random);
        rows
    }

    /// Each node with its partners: in one cell, in numbered columns, or along the row.
    fn as_partners(&self, random: &mut Random) -> Rows {
        let partners =
            |a: usize| self.links.iter().filter(move |link| link[0] == a).map(|link| self.names[1][link[1]].clone());
        let lists =
            (0..self.names[0].len()).map(|a| [self.names[0][a].clone()].into_iter().chain(partners(a)).collect());
        let mut rows: Rows = lists.filter(|row: &Vec<String>| row.len() > 1).collect();
        let width = rows.iter().map(Vec::len).max().unwrap();
        match random.random_range(0..3) {
            0 => {
                rows.iter_mut().for_each(|row| *row = vec![row[0].clone(), row[1..].join("|")]);
                rows.insert(0, self.titles.clone());
            }
            1 => {
                rows.iter_mut().for_each(|row| row.resize(width, String::new()));
                rows.insert(
                    0,
                    ["name".into()].into_iter().chain((1..width).map(|at| format!("contact {at}"))).collect(),
                );
            }
            _ => {}
        }
        rows
    }

    fn as_two_rows(&self, random: &mut Random) -> Rows {
        let row = |side: usize| self.links.iter().map(|&link| self.ends(link)[side].clone()).collect();
        let mut rows: Rows = vec![row(0), row(1)];
        if random.random_bool(0.5) {
            rows.insert(0, (0..self.links.len()).map(|column| column.to_string()).collect());
            rows.iter_mut().zip(["", "0", "1"]).for_each(|(row, label)| row.insert(0, label.into()));
        }
        rows
    }

    fn written(&self, random: &mut Random) -> String {
        let layouts = [
            Self::as_list,
            Self::as_list,
            Self::as_list,
            Self::as_matrix,
            Self::as_melted,
            Self::as_partners,
            Self::as_two_rows,
        ];
        let rows = pick(random, &layouts)(self, random);
        let has_gaps = rows.iter().flatten().any(|cell| cell.is_empty() || cell.contains(' '));
        let separator = pick(random, &[",", "\t", ";", " "][..4 - usize::from(has_gaps)]);
        rows.iter().map(|row| row.join(separator) + "\n").collect()
    }
}

fn sorted(mut ends: [String; 2]) -> [String; 2] {
    ends.sort();
    ends
}

/// Whether `options` give the `expected` links, at once or after up to `answers` answers.
fn can_give(path: &Path, options: &ReadOptions, expected: &Links, answers: usize) -> bool {
    let Ok(read) = open(path, options, &Silent) else { return false };
    let names = |(a, b)| sorted([a, b].map(|node| read.network.plain_name(node).to_owned()));
    let mut offered = read.report.questions.iter().flat_map(|question| question.answers.iter().skip(1));
    read.network.graph().links().map(names).collect::<Links>() == *expected
        || (answers > 0
            && offered.any(|answer| {
                let mut options = options.clone();
                answer.apply(&mut options);
                can_give(path, &options, expected, answers - 1)
            }))
}

/// Seeds and cases with few rows of numbers, in which an index, a count or a further neighbour is easily mistaken.
const HARD_CASES: [(u64, u64); 8] =
    [(7, 1139), (7, 1872), (7, 4120), (11, 1923), (27, 6944), (28, 2061), (31, 5469), (31, 9889)];

#[test]
fn no_layout_is_silently_misread() {
    let (folder, cases, plain) = (Folder::default(), setting("HYPERLENS_LAYOUTS", 300), ReadOptions::default());
    let (mut right, mut asked, mut answerable, mut wrong) = (0, 0, 0, Vec::new());
    let fresh = (0..cases).map(|case| (setting("HYPERLENS_FUZZ_SEED", 1), case));
    for (seed, case) in HARD_CASES.into_iter().chain(fresh).take(cases as usize) {
        let random = &mut stream(seed, case);
        let sample = Sample::new(random);
        let (text, expected) =
            (sample.written(random), sample.links.iter().map(|&link| sorted(sample.ends(link))).collect());
        let path = folder.file("network.txt", &text);
        let names_a_flag = |message: hyperlens_graph::Message| message.flags().next().is_some();
        let asks = match open(&path, &plain, &Silent) {
            Ok(read) => read.report.questions.iter().any(|question| question.is_open),
            Err(error) => names_a_flag(error.message()),
        };
        match (asks, can_give(&path, &plain, &expected, 0)) {
            (false, true) => right += 1,
            (true, _) => {
                (asked, answerable) = (asked + 1, answerable + u64::from(can_give(&path, &plain, &expected, 2)))
            }
            (false, false) => wrong.push(format!(
                "seed {seed}, case {case}:\n{}",
                text.lines().take(12).map(|line| format!("{line:.90}\n")).collect::<String>()
            )),
        }
    }
    println!(
        "of {cases}: {right} right, {asked} asked ({answerable} with the right answer), {} silently wrong",
        wrong.len()
    );
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(
        4 * right >= 3 * cases && 20 * answerable >= 19 * asked,
        "{right} right, {answerable} of {asked} answerable"
    );
}
