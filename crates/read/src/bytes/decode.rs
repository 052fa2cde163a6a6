//! From bytes in any encoding, with any line ends, to UTF-8 with `\n`.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use hyperlens_graph::{flag_named, flag_set, message};

use crate::fault::{Fault, Parsed, fault, quoted_list};
use crate::report::Report;

/// Decodes by the byte-order mark, else `label`, else what the content declares or suggests.
pub fn decode(mut bytes: Vec<u8>, label: Option<&str>, report: &mut Report) -> Parsed<String> {
    let chosen = label.map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes())
            .or_else(|| alias(label))
            .ok_or_else(|| fault![flag_set("encoding", label), " is unknown"; "try utf-8, windows-1252 or shift_jis"])
    });
    let chosen = chosen.transpose()?;
    let text = if let Some(text) = utf32(&bytes) {
        text?
    } else if let Some((encoding, length)) = Encoding::for_bom(&bytes) {
        bytes.drain(..length);
        convert(bytes, encoding, report)?
    } else if let Some(encoding) = chosen.or_else(|| unmarked_utf16(&bytes)) {
        convert(bytes, encoding, report)?
    } else {
        refuse_binary(&bytes)?;
        match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) => decode_legacy(error.into_bytes(), report)?,
        }
    };
    refuse_binary(text.as_bytes())?;
    Ok(with_plain_line_ends(text))
}

/// Looks up the names of encodings that Python and Windows use and the web does not.
fn alias(label: &str) -> Option<&'static Encoding> {
    let label = match label.to_lowercase().replace(['-', '_'], "").as_str() {
        "latin1" => "latin1",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "utf16" | "utf16le" => "utf-16le",
        "macroman" => "macintosh",
        _ => return None,
    };
    Encoding::for_label(label.as_bytes())
}

fn convert(bytes: Vec<u8>, encoding: &'static Encoding, report: &mut Report) -> Parsed<String> {
    let complaint = || {
        fault!["the text is not valid ", encoding.name();
            "mend it, or name its encoding with ", flag_named("encoding")]
    };
    if encoding == UTF_8 {
        return String::from_utf8(bytes)
            .map_err(|error| complaint().at_offset(error.as_bytes(), error.utf8_error().valid_up_to()));
    }
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes);
    if malformed {
        return Err(complaint().at_offset(text.as_bytes(), text.find('\u{fffd}').unwrap_or(0)));
    }
    report.reading.push(encoding.name().to_owned());
    Ok(text.into_owned())
}

fn utf32(bytes: &[u8]) -> Option<Parsed<String>> {
    let number = match bytes.first_chunk()? {
        [0xff, 0xfe, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] => u32::from_be_bytes,
        _ => return None,
    };
    let letters = bytes[4..].chunks(4).map(|unit| char::from_u32(number(unit.try_into().ok()?)));
    Some(letters.collect::<Option<String>>().ok_or_else(|| Fault::new("the text is not valid UTF-32")))
}

/// Detects UTF-16 without a byte-order mark, by the zero byte in each of its ASCII characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    let ascii = |half: usize| {
        let printable = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        units.iter().filter(|unit| unit[1 - half] == 0 && printable(unit[half])).count()
    };
    let plausible = |half| ascii(half) >= 3 && ascii(half) * 8 > units.len() && !units.contains(&[0, 0]);
    (0..2).find(|&half| plausible(half) && ascii(half) > 4 * ascii(1 - half)).map(|half| [UTF_16LE, UTF_16BE][half])
}

fn refuse_binary(bytes: &[u8]) -> Parsed<()> {
    match memchr::memchr(0, bytes) {
        None => Ok(()),
        Some(at) => Err(Fault::new("it holds a zero byte, so it is damaged or is not text").at_offset(bytes, at)),
    }
}

/// Decodes text that is not UTF-8 and has no byte-order mark, by guessing its encoding.
fn decode_legacy(bytes: Vec<u8>, report: &mut Report) -> Parsed<String> {
    if let Some(encoding) = declared_in_xml(&bytes) {
        return convert(bytes, encoding, report);
    }
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    // This is UTF-8 with a stray byte. Reading it in a code page would garble all the other names.
    if sound >= broken {
        return convert(bytes, UTF_8, report);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(10_000) {
        detector.feed(line, false);
    }
    let guess = detector.guess(None, Utf8Detection::Deny);
    let encoding = if is_western(&bytes) || guess.decode_without_bom_handling(&bytes).1 { WINDOWS_1252 } else { guess };
    let text = convert(bytes, encoding, report)?;
    let pieces = text.split(['\n', '\r', '\t', ',', ';', '"', '<', '>']).filter(|piece| !piece.is_ascii());
    let (examples, name) = (quoted_list(pieces.take(2), " or "), encoding.name());
    report.warn(message!["the text is not UTF-8 and was read as {name}";
        "if {examples} looks wrong, name the encoding with ", flag_named("encoding")]);
    Ok(text)
}

/// Whether all non-ASCII letters are usual in Windows-1252. On a few names the detector confuses Latin code pages.
fn is_western(bytes: &[u8]) -> bool {
    const USUAL: &str = "àáâãäåæçèéêëíîïñóôõöøùúûüßÀÁÂÃÄÅÆÇÈÉÍÑÓÖØÚÜ’\u{a0}";
    let usual = WINDOWS_1252.encode(USUAL).0;
    bytes.split(u8::is_ascii).all(|run| run.len() <= 2 && run.iter().all(|byte| usual.contains(byte)))
}

fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = after.split(|byte| b"\"'".contains(byte)).nth(1)?;
    Encoding::for_label_no_replacement(label).filter(|encoding| encoding.is_ascii_compatible())
}

fn with_plain_line_ends(text: String) -> String {
    // DOS programs end a file with Ctrl-Z.
    if !text.contains('\r') && !text.ends_with('\u{1a}') {
        return text;
    }
    let mut pieces = text.trim_end_matches('\u{1a}').split('\r');
    let mut plain = String::with_capacity(text.len());
    plain.extend(pieces.next());
    for piece in pieces {
        plain.push('\n');
        plain.push_str(piece.strip_prefix('\n').unwrap_or(piece));
    }
    plain
}
