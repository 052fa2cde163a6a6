//! Parses one time as people write it: a number, or a date with an optional time of day and zone.

use chrono::{DateTime, Months, NaiveDate};

use super::cells::finite;
use super::titles::listed;

const MONTHS: &str = "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
/// Words that do not change the date.
const IGNORED_WORDS: &str = "t z st nd rd th of at utc gmt";
/// Named time zones, by how many hours they are ahead of UTC. CST and BST are the American and the British one.
const ZONES: [(f64, &str); 15] = [
    (-10.0, "hst"),
    (-9.0, "akst"),
    (-8.0, "pst akdt"),
    (-7.0, "pdt mst"),
    (-6.0, "mdt cst"),
    (-5.0, "cdt est"),
    (-4.0, "edt"),
    (1.0, "cet bst"),
    (2.0, "cest eet sast"),
    (3.0, "eest msk"),
    (8.0, "hkt sgt awst"),
    (9.0, "jst kst"),
    (10.0, "aest"),
    (11.0, "aedt"),
    (12.0, "nzst"),
];
/// A year of two digits up to this one is in the 2000s, and a later one in the 1900s.
const LAST_SHORT_YEAR: u32 = 49;

/// A time as one cell gives it. Dates are in seconds since 1970.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Timestamp {
    Number(f64),
    Date(f64),
    /// A date such as `3/4/2020`, read with the day, the month and the year first. An impossible reading is NaN.
    Either([f64; 3]),
}

pub(crate) fn seconds_at(year: i32, month: u32, day: u32) -> Option<f64> {
    Some(NaiveDate::from_ymd_opt(year, month, day)?.and_hms_opt(0, 0, 0)?.and_utc().timestamp() as f64)
}

impl Timestamp {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        if let Some(number) = finite(text) {
            return Some(Self::Number(number));
        }
        let text = Some(text).filter(|text| text.len() <= 64 && text.is_ascii())?.to_ascii_lowercase();
        let (date, of_day) = without_time_of_day(&text)?;
        let (mut numbers, mut month) = (Vec::new(), None);
        let mut pieces = pieces(&date);
        while let Some(piece) = pieces.next() {
            let named = |names: &str| names.split(' ').position(|name| piece.len() >= 3 && name.starts_with(piece));
            if let Ok(number) = piece.parse::<u32>() {
                numbers.push((number, piece.len()));
            } else if piece == "q" {
                month = Some(3 * pieces.next()?.parse::<u32>().ok().filter(|quarter| (1..=4).contains(quarter))? - 2);
            } else if let Some(place) = named(MONTHS).filter(|_| month.is_none()) {
                month = Some(place as u32 + 1);
            } else if named(WEEKDAYS).is_none() && !listed(IGNORED_WORDS, piece) && hours_ahead(piece).is_none() {
                return None;
            }
        }
        let at = |(year, digits): (u32, usize), month: u32, day: u32| {
            let year = match digits {
                2 => year + if year <= LAST_SHORT_YEAR { 2000 } else { 1900 },
                4 => year,
                _ => return None,
            };
            Some(seconds_at(year as i32, month, day)? + of_day)
        };
        match (month, &numbers[..]) {
            (Some(month), &[year]) => at(year, month, 1),
            (Some(month), &[year @ (_, 4), (day, _)] | &[(day, _), year]) => at(year, month, day),
            (None, &[year @ (_, 4), (month, 1..=2)] | &[(month, 1..=2), year @ (_, 4)]) => at(year, month, 1),
            (None, &[year @ (_, 4), (month, _), (day, _)]) => at(year, month, day),
            (None, &[(digits, 8)]) => at((digits / 10_000, 4), digits / 100 % 100, digits % 100),
            (None, &[first, (second, _), last]) => {
                // No country writes the month first with full stops.
                let month_first = at(last, first.0, second).filter(|_| !date.contains('.'));
                let readings = [at(last, second, first.0), month_first, at(first, second, last.0)];
                return (readings != [None; 3]).then(|| Self::Either(readings.map(|time| time.unwrap_or(f64::NAN))));
            }
            _ => None,
        }
        .map(Self::Date)
    }

    /// The time in seconds, if this is a date whose day and month can be told apart. A short year stands last if it can.
    pub fn unambiguous_date(self) -> Option<f64> {
        match self {
            Self::Date(time) => Some(time),
            Self::Either([day, month, year]) if day.is_nan() && month.is_nan() => Some(year),
            Self::Either([day, month, _]) if day == month || day.is_nan() || month.is_nan() => Some(day.min(month)),
            Self::Either(_) | Self::Number(_) => None,
        }
    }
}

fn hours_ahead(zone: &str) -> Option<f64> {
    ZONES.iter().find(|(_, names)| listed(names, zone)).map(|zone| zone.0)
}

/// When the period ends that `text` names and that begins at `start`: a year, a quarter, a month, a day or a moment.
pub(crate) fn end_of_period(text: &str, start: f64) -> Option<f64> {
    let lengths: Vec<usize> = pieces(text).map(str::len).collect();
    let months = match lengths[..] {
        _ if text.contains(':') => return Some(start.next_up()),
        [4] => 12,
        _ if text.contains(['q', 'Q']) => 3,
        [_, _] => 1,
        _ => return Some(start + 86_400.0),
    };
    Some(DateTime::from_timestamp(start as i64, 0)?.checked_add_months(Months::new(months))?.timestamp() as f64)
}

/// The runs of digits and of letters.
fn pieces(text: &str) -> impl Iterator<Item = &str> {
    let kind = |byte: &u8| (byte.is_ascii_digit(), byte.is_ascii_alphabetic());
    let runs = text.as_bytes().chunk_by(move |a, b| kind(a) == kind(b)).filter(|run| run[0].is_ascii_alphanumeric());
    runs.filter_map(|run| str::from_utf8(run).ok())
}

/// Splits off a time of day such as `13:05:20.5 pm +02:00`. Returns the rest, and the seconds since midnight UTC.
fn without_time_of_day(text: &str) -> Option<(String, f64)> {
    let Some(colon) = text.find(':') else { return Some((text.into(), 0.0)) };
    let before = text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit());
    let clock_letter = |letter: char| letter.is_ascii_digit() || ":.".contains(letter);
    let leading = |text: &str| text.len() - text.trim_start_matches(clock_letter).len();
    let (clock, rest) = text[before.len()..].split_at(leading(&text[before.len()..]));
    let parts: Vec<f64> = clock.split(':').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let (mut hour, minute, second) = (parts[0], *parts.get(1)?, parts.get(2).copied().unwrap_or(0.0));
    if parts.len() > 3 || hour > 24.0 || minute >= 60.0 || second > 60.0 {
        return None;
    }
    let mut rest = rest.trim_start();
    for (half, hours) in [("am", 0.0), ("pm", 12.0)] {
        if let Some(after) = rest.strip_prefix(half) {
            (hour, rest) = (hour % 12.0 + hours, after.trim_start());
        }
    }
    rest = ["utc", "gmt"].iter().find_map(|zone| rest.strip_prefix(zone)).unwrap_or(rest);
    let mut ahead = 60.0 * pieces(rest).find_map(hours_ahead).unwrap_or(0.0);
    if let Some(unsigned) = rest.strip_prefix(['+', '-']) {
        let (zone, after) = unsigned.split_at(leading(unsigned));
        let digits: u16 = zone.replace(':', "").parse().ok()?;
        let minutes = f64::from(if zone.len() > 2 { digits / 100 * 60 + digits % 100 } else { digits * 60 });
        (ahead, rest) = (if rest.starts_with('-') { -minutes } else { minutes }, after);
    }
    Some((format!("{before} {rest}"), 3600.0 * hour + 60.0 * (minute - ahead) + second))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_moment_in_many_spellings() {
        let day = 1_584_230_400.0;
        let days =
            "2020-03-15|2020/3/15|15.3.2020|15/03/20|3/15/2020|15 March 2020|Mar. 15th, 2020|15-Mar-20|2020 Mar 15";
        let times = "2020-03-15T13:30:00Z|2020-03-15 15:30:00.000+02:00|3/15/2020 1:30 PM|20200315T13:30|\
            Sun, 15 Mar 2020 08:30:00 -0500|Sun Mar 15 13:30:00 +0000 2020|2020-03-15 14:30 UTC+1|\
            2020-03-15 14:30 CET|Sun Mar 15 05:30:00 PST 2020|2020-03-15 08:30 -0500 (EST)";
        let months = "2020-04|Apr 2020|4/2020|2020Q2|Q2 2020";
        for (texts, time) in [(days, day), (times, day + 48_600.0), (months, day + 17.0 * 86_400.0)] {
            for text in texts.split('|') {
                assert_eq!(Timestamp::parse(text).and_then(Timestamp::unambiguous_date), Some(time), "{text}");
            }
        }
        assert!(matches!(Timestamp::parse("3/4/2020"), Some(Timestamp::Either([april, march, _])) if april > march));
        let wrong =
            "2020-02-30|13/13/2020|soon|12:30|2020-03-15 25:00|1:|May|Q5 2020|1-2-3|2020-03-15 1:00+99999999|é:1";
        wrong.split('|').for_each(|text| assert_eq!(Timestamp::parse(text), None, "{text}"));
    }
}
