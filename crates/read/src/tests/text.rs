//! Encodings, line ends, gzip and workbooks.

use std::io::{Cursor, Write};

use super::{opened, outline, refusal};

const TEXT: &str = "source,target\nMálaga,Genève\nGenève,Besançon\n";
const LINKS: &str = "Besançon-Genève Genève-Málaga";

pub(super) fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub(super) fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Each sheet is a name and rows, with commas between their cells.
pub(super) fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut files = Vec::new();
    let mut add = |name: &str, content: String| files.push((name.to_owned(), content));
    let (mut listed, mut related) = (String::new(), String::new());
    for ((name, rows), number) in sheets.iter().zip(1..) {
        listed += &format!(r#"<sheet name="{name}" sheetId="{number}" r:id="r{number}"/>"#);
        related +=
            &format!(r#"<Relationship Id="r{number}" Type="{OFFICE}/worksheet" Target="worksheets/{number}.xml"/>"#);
        let mut data = String::new();
        for (row, line) in rows.lines().zip(1..) {
            data += &format!(r#"<row r="{line}">"#);
            for (cell, column) in row.split(',').zip('A'..).filter(|(cell, _)| !cell.is_empty()) {
                data += &match cell.parse::<f64>() {
                    Ok(_) => format!(r#"<c r="{column}{line}"><v>{cell}</v></c>"#),
                    Err(_) => format!(r#"<c r="{column}{line}" t="inlineStr"><is><t>{cell}</t></is></c>"#),
                };
            }
            data += "</row>";
        }
        add(&format!("xl/worksheets/{number}.xml"), format!("<worksheet><sheetData>{data}</sheetData></worksheet>"));
    }
    let book = format!(r#"<Relationship Id="r" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>"#);
    add("_rels/.rels", format!("<Relationships>{book}</Relationships>"));
    add("xl/workbook.xml", format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{listed}</sheets></workbook>"#));
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{related}</Relationships>"));
    zipped(&files.iter().map(|(name, content)| (name.as_str(), content.as_bytes())).collect::<Vec<_>>())
}

#[test]
fn every_encoding_and_line_end_gives_the_same_network() {
    let marked = format!("\u{feff}{TEXT}");
    let files: [Vec<u8>; 10] = [
        marked.clone().into(),
        TEXT.replace('\n', "\r").into(),
        TEXT.replace('\n', "\r\r\n").into(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        TEXT.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|letter| (letter as u32).to_le_bytes()).collect(),
        encoding_rs::WINDOWS_1252.encode(TEXT).0.into(),
        gzipped(TEXT.as_bytes()),
        [gzipped(TEXT.as_bytes()), vec![0; 10_000]].concat(),
        [gzipped(&TEXT.as_bytes()[..20]), gzipped(&TEXT.as_bytes()[20..])].concat(),
    ];
    for file in files {
        assert_eq!(outline(&opened("f", &file).unwrap().network), LINKS, "{file:?}");
    }
}

#[test]
fn a_guessed_encoding_is_reported_and_a_stated_one_is_used() {
    let western = encoding_rs::WINDOWS_1252.encode(&format!("{TEXT}Besançon,Málaga\n")).0.into_owned();
    assert!(opened("f", western).unwrap().network.find("Genève").is_some());
    let bytes = encoding_rs::SHIFT_JIS.encode("from,to\n東京,おおさか\n").0;
    assert!(opened("f", &bytes).unwrap().report.warnings[0].contains("--encoding"));
    let stated = opened("f --encoding cp932", &bytes).unwrap();
    assert_eq!((outline(&stated.network).as_str(), stated.report.warnings.len()), ("おおさか-東京", 0));
}

#[test]
fn damaged_and_foreign_bytes_are_named() {
    let message = |bytes: &[u8]| refusal("f", bytes);
    assert!(message(&[TEXT.as_bytes(), b"a\xff,b\n"].concat()).contains("line 4: the text is not valid UTF-8"));
    assert!(message(b"a b\nb \0c\n").contains("line 2: it holds a zero byte"));
    assert!(message(&gzipped(TEXT.as_bytes())[..30]).contains("ends early"));
    assert!(message(b"PAR1\x15\x04").contains("the Python package, which reads Parquet"));
    assert!(message(b"BZh91AY&SY...").contains("copy or download the file again"));
    assert!(message(&workbook(&[("a", "a,b")])[..100]).contains("workbook cannot be read"));
}

#[test]
fn the_sheet_of_links_is_found_and_read_as_a_table() {
    let links = "Survey\n\n,Weight,To,From\n,2,Li; J,7.0\n,,7,oak\n";
    let file = workbook(&[("Notes", "Made in May"), ("Nodes", "id,age\noak,3"), ("Data", links)]);
    let found = opened("f", &file).unwrap();
    assert_eq!((outline(&found.network).as_str(), found.report.in_doubt()), ("7-Li; J 7-oak", false));
    assert!(refusal("f --sheet 9", &file).contains("\"Notes\", \"Nodes\", \"Data\""));

    let file = workbook(&[("May", "from,to\na,b"), ("June", "from,to\nb,c")]);
    assert!(opened("f", &file).unwrap().report.questions[0].warning().contains("--sheet"));
    assert_eq!(outline(&opened("f --sheet june", &file).unwrap().network), "b-c");
}
