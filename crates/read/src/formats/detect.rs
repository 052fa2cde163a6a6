//! Tells which format a file has, and refuses by name those that are not read.

use hyperlens_graph::flag::Listed;
use hyperlens_graph::quoted;

use super::definition::{Clues, Definition, starts_in_any_case};
use super::sheets::XLS_MAGIC;
use super::{project, xml};
use crate::bytes::packing::ZIP_MAGIC;
use crate::fault::{Parsed, fault};
use crate::options::Format;

impl Format {
    /// The format of content that is not text, or `None` for text.
    pub(crate) fn of_bytes(bytes: &[u8]) -> Parsed<Option<Self>> {
        const UNPACK: &str = "unpack it first";
        /// The offset and the bytes of a signature, what the file is, and the remedy.
        const FOREIGN: &[(usize, &[u8], &str, &str)] = &[
            (0, b"\xfd7zXZ\0", "compressed twice", UNPACK),
            (0, b"\x28\xb5\x2f\xfd", "compressed twice", UNPACK),
            (4, b"1AY&SY", "compressed twice", UNPACK),
            (0, b"\x1f\x8b", "compressed twice", UNPACK),
            (0, b"7z\xbc\xaf\x27\x1c", "a 7z archive", UNPACK),
            (257, b"ustar\0", "a tar archive", "unpack it and open the file inside"),
            (257, b"ustar  \0", "a tar archive", "unpack it and open the file inside"),
            (
                0,
                b"PAR1\x15",
                "a Parquet table",
                "pass its path to the Python package, which reads Parquet, or save it as .csv",
            ),
            (0, b"%PDF-", "a PDF document", "open a file of links"),
            (0, b"\x89PNG", "a picture", "open a file of links"),
        ];
        let at = |offset: usize, magic: &[u8]| bytes.get(offset..).is_some_and(|rest| rest.starts_with(magic));
        match FOREIGN.iter().find(|(offset, magic, ..)| at(*offset, magic)) {
            Some((_, _, what, remedy)) => Err(fault!["it is {what}"; "{remedy}"]),
            None if at(0, project::MAGIC) => Ok(Some(Self::Project)),
            None => Ok((at(0, ZIP_MAGIC) || at(0, XLS_MAGIC)).then_some(Self::Workbook)),
        }
    }

    /// The format of `text`: by its content where that is plain, else by its extension.
    pub(crate) fn of_text(text: &str, extension: &str) -> Parsed<Self> {
        let first_line = filled_lines(text).find(|line| !line.starts_with(['%', '#'])).unwrap_or_default();
        let root = xml::root_of(text.trim_start());
        let clues = Clues { text, first_line, xml_root: root.as_deref(), extension };
        refuse_foreign_text(&clues)?;
        let first_that =
            |fits: &dyn Fn(Definition) -> bool| Self::LISTED.iter().copied().find(|one| fits(one.reader()));
        if let Some(format) = first_that(&|format| (format.has_signature)(&clues)) {
            return Ok(format);
        }
        refuse_foreign_xml(&clues)?;
        let named = first_that(&|format| format.extensions.contains(&extension));
        Ok(named.or_else(|| first_that(&|format| (format.has_shape)(&clues))).unwrap_or(Self::Table))
    }
}

fn filled_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn refuse_foreign_text(&Clues { text, first_line: first, extension, .. }: &Clues) -> Parsed<()> {
    let is_dimacs = |line: &str| ["p edge ", "p sp ", "p col "].iter().any(|start| line.starts_with(start));
    let is_dl = first.eq_ignore_ascii_case("dl") || ["dl n=", "dl n ="].iter().any(|dl| starts_in_any_case(first, dl));
    let after_comments = filled_lines(text).find(|line| *line != "c" && !line.starts_with("c "));
    let foreign = [
        ("a GDF file", starts_in_any_case(first, "nodedef>")),
        ("a UCINET DL file", is_dl),
        ("a DIMACS file", after_comments.is_some_and(is_dimacs)),
        ("a LEDA file", first == "LEDA.GRAPH"),
        ("a graph6 file", first.starts_with(">>graph6<<") || first.starts_with(">>sparse6<<")),
        ("an LGL or TGF file", extension == "lgl" || extension == "tgf"),
    ];
    if let Some((what, _)) = foreign.into_iter().find(|&(_, fits)| fits) {
        return Err(fault!["this is {what}, which is not read"; "save it as GraphML or as an edge list"]);
    } else if first.starts_with("version https://git-lfs") {
        return Err(fault!["this is a Git LFS pointer, not the data"; "fetch that with `git lfs pull`"]);
    }
    Ok(())
}

fn refuse_foreign_xml(&Clues { text, xml_root, .. }: &Clues) -> Parsed<()> {
    match xml_root {
        Some("html") => Err(fault!["this is a web page, not the data"; "download the raw file"]),
        // Names such as <http://example.org/a> can start a table.
        Some(root) if text.trim_start().starts_with("<?xml") || text.contains(&format!("</{root}>")) => {
            Err(fault!["this XML holds ", quoted(root), ", which is not read"; "save it as GraphML or GEXF"])
        }
        _ => Ok(()),
    }
}
