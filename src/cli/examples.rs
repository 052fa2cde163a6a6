//! What each `--help` ends with.

pub(super) const TOP: &str = "\
Examples:
  hyperlens                                     open the window on the sample
  hyperlens pairs.csv                           open the window on your network
  hyperlens predict sample:us-flights --top 20  print the 20 likeliest missing links
  hyperlens evaluate sample:us-flights          see how far to trust them
  hyperlens render sample:us-flights -o map.svg draw the disk

Each command has examples of its own: hyperlens predict --help";

pub(super) const INFO: &str = "\
Examples:
  hyperlens info sample:us-flights
  hyperlens info routes.dat --columns 3,5 --json";

pub(super) const EMBED: &str = "\
Examples:
  hyperlens embed sample:us-flights -o map.tsv
  hyperlens embed sample:us-flights -o flights.hyperlens --preset thorough
  hyperlens embed sample:us-flights -o map.graphml --q 0.8 --temperature 0.6";

pub(super) const PREDICT: &str = "\
Examples:
  hyperlens predict sample:us-flights --top 20
  hyperlens predict sample:us-flights --node SEA --top 5
  hyperlens predict sample:us-flights --method posterior --nonlocal -o surprises.csv
  hyperlens predict sample:us-flights --add-node Kenai,state=AK,latitude=60.6,longitude=-151.2 --new Kenai
  hyperlens predict binds.csv --similarity drugs.tsv --nodes targets.csv --new @new-drugs.txt --each 10
  hyperlens predict triples.tsv --types relation --type treats --node asthma
  hyperlens predict papers.csv --time year --growth 0.1
  hyperlens predict last-year.csv --confirm this-year.csv
  hyperlens predict proteins.xlsx --columns Bait,Prey --q 0.5 --pairs shortlist.csv";

pub(super) const EXPLAIN: &str = "\
Examples:
  hyperlens explain sample:us-flights BHM MSP
  hyperlens explain sample:bird-strikes 'Orlando Intl' 'Rock pigeon' --json";

pub(super) const UPDATE: &str = "\
The shortlist, notes, results of tests, node facts, regions' names and settings are carried over, and
the map keeps its bearing. The old release becomes history. If OUT is PROJECT, a copy of the old
project is kept beside it.

Examples:
  hyperlens update 2025.hyperlens hosts-2026.csv -o 2026.hyperlens
  hyperlens update 2025.hyperlens hosts-2026.csv --nodes new-viruses.csv -o 2026.hyperlens";

pub(super) const REPORT: &str = "\
The page needs no script, network or other file, and prints well.

Examples:
  hyperlens report sample:us-flights --top 10 -o flights.html
  hyperlens report work.hyperlens --tested results.csv -o report.html";

pub(super) const DOUBT: &str = "\
Examples:
  hyperlens doubt sample:us-flights --top 20";

pub(super) const PATTERNS: &str = "\
Each row is a sequence of kinds, the number of pairs that such paths join, and how many of those have
the asked kind. Its lift is that share over the share among all pairs that could have the kind.

Examples:
  hyperlens patterns triples.tsv --types relation --type treats";

pub(super) const SHORTLIST: &str = "\
Examples:
  hyperlens shortlist sample:us-flights --star BHM,MSP --note 'Ask the airline' -o flights.hyperlens
  hyperlens shortlist flights.hyperlens -o shortlist.xlsx";

pub(super) const EVALUATE: &str = "\
Here --q is the share of the network's links that is kept for training.

Examples:
  hyperlens evaluate sample:us-flights
  hyperlens evaluate sample:us-flights --q 0.5 --methods blend,ra,spm --repeats 5
  hyperlens evaluate sample:us-flights --json --curves curves.csv --plots flights.svg
  hyperlens evaluate last-year.csv --test new-links.csv";

pub(super) const CHECK: &str = "\
The table sets the network beside graphs whose links are drawn afresh from its map: the degree
distribution, neighbour degree and clustering by degree, and the link probability by distance.

Examples:
  hyperlens check sample:us-flights -o check.csv --plots check.svg";

pub(super) const GENERATE: &str = "\
Examples:
  hyperlens generate -o rhg.tsv --nodes 5000 --degree 10 --gamma 2.5 --temperature 0.5 --q 1
  hyperlens generate -o seen.tsv --q 0.5 --removed hidden.tsv --coords truth.tsv";

pub(super) const SWEEP: &str = "\
Examples:
  hyperlens sweep noise -o noise.csv --temperatures 0.1,0.5,0.9
  hyperlens sweep map-noise sample:us-flights -o flights.csv
  hyperlens sweep temperature -o temperature.csv --methods ra,l3
  hyperlens sweep grid -o grid.csv --gammas 2.2,2.8 --temperatures 0.2,0.8 --methods distance,ra
  hyperlens sweep theory -o theory.csv --temperature 0.3 --plots theory.svg
  hyperlens sweep recovery --gammas 2.2,2.8 --temperatures 0.2,0.8

The paper's graphs have --nodes 10000. Each _spread column is a standard deviation over repeats.";

pub(super) const RENDER: &str = "\
Examples:
  hyperlens render sample:us-flights -o map.svg
  hyperlens render sample:us-flights -o talk.png --theme dark --top 20
  hyperlens render sample:us-flights -o boston.svg --node BOS --top 10 --colour state";

pub(super) const COMPLETIONS: &str = "\
Examples:
  source <(hyperlens completions bash)
  hyperlens completions fish > ~/.config/fish/completions/hyperlens.fish";
