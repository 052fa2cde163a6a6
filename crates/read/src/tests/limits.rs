//! Input past a limit is refused by name, and reading can be stopped.

use hyperlens_graph::{Error, Progress, Silent};

use super::text::gzipped;
use super::{Folder, opened, refusal};
use crate::bytes::source::HEAD_BYTES;
use crate::{ReadOptions, open};

#[test]
fn declared_counts_are_checked_first() {
    let banner = "%%MatrixMarket matrix coordinate pattern general\n";
    assert!(refusal("f", "*Vertices 99999999999999999999999\n").contains("20 million nodes"));
    assert!(refusal("f", format!("{banner}20000001 20000001 1\n1 2\n")).contains("20 million nodes"));
    assert!(refusal("f", format!("{banner}5 5 200000001\n1 2\n")).contains("200 million links"));
    assert!(refusal("f.graph", "20000001 1\n2\n1\n").contains("20 million nodes"));
    assert!(refusal("f.metis", "5 200000001\n2\n1\n").contains("200 million links"));
    let crowd: String = (0..15_000).map(|node| format!("{node} ")).collect();
    assert!(refusal("f", format!("graph {{ {{{crowd}}} -- {{{crowd}}} }}")).contains("200 million links"));
}

#[test]
fn nesting_may_be_256_deep_and_no_more() {
    let formats = [
        ("<graphml><graph><edge source='a' target='b'/></graph>", "<x>", "", "</x>", "</graphml>"),
        ("graph [ edge [ source 1 target 2 ] ", "x [ ", "", "] ", "]"),
        ("graph { ", "{", "a -- b", "}", "}"),
        ("{\"links\":[[1,2]],\"nodes\":", "[", "1", "]", "}"),
    ];
    for (start, open, middle, close, end) in formats {
        let nested = |depth: usize| [start, &open.repeat(depth - 1), middle, &close.repeat(depth - 1), end].concat();
        assert_eq!(opened("f", nested(256)).unwrap().report.links, 1);
        assert!(refusal("f", nested(257)).contains("256 levels"), "{start}");
    }
}

#[test]
fn a_name_may_have_64_kib_and_no_more() {
    let formats = [
        "a b\nb @\n",
        "<graphml><graph><edge source='a' target='@'/></graph></graphml>",
        "graph [ node [ id 1 label \"@\" ] edge [ source 1 target 2 ] ]",
        "[[\"a\",\"@\"]]",
    ];
    for format in formats {
        assert!(opened("f", format.replace('@', &"x".repeat(65_536))).is_ok());
        assert!(refusal("f", format.replace('@', &"x".repeat(65_537))).contains("64 KiB"));
    }
}

#[test]
fn large_content_is_surveyed_before_it_is_read() {
    let comments = gzipped(format!("# {}\n", "c ".repeat(HEAD_BYTES / 32)).as_bytes()).repeat(17);
    let with_tail = |tail: &str| [gzipped(b"a b\n"), comments.clone(), gzipped(tail.as_bytes())].concat();
    assert_eq!(opened("f", with_tail("b c\n")).unwrap().report.links, 2);
    // The survey knows no line; the parser would name one.
    assert!(refusal("f", with_tail(&"x".repeat(1 << 20))).ends_with("f: a name is past the limit of 64 KiB"));

    let folder = Folder::default();
    // Where files cannot be sparse, this would fill the disk.
    if cfg!(unix) {
        std::fs::File::create(folder.path("f")).unwrap().set_len(17 << 30).unwrap();
        assert!(open(&folder.path("f"), &ReadOptions::default(), &Silent).unwrap_err().to_string().contains("16 GiB"));
    }
}

#[test]
fn reading_stops_when_asked() {
    struct StopAtLinks(std::sync::OnceLock<()>);
    impl Progress for StopAtLinks {
        fn report(&self, stage: &str, _: f64) {
            if stage == "Reading links" {
                self.0.get_or_init(|| ());
            }
        }

        fn should_stop(&self) -> bool {
            self.0.get().is_some()
        }
    }
    let folder = Folder::default();
    let path = folder.file("f", (0..20_000).map(|node| format!("{node} {}\n", node + 1)).collect::<String>());
    assert_eq!(open(&path, &ReadOptions::default(), &StopAtLinks(Default::default())).unwrap_err(), Error::Cancelled);
}
