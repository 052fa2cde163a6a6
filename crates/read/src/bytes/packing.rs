//! Compressed streams, and the one file of a zip archive that holds the network.

use std::io::{self, BufRead, BufReader, Read, Seek};

use hyperlens_graph::{flag_named, message, quoted};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
use zip::ZipArchive;

use crate::fault::{Fault, Parsed, fault, quoted_list};
use crate::options::correction::Correction;
use crate::report::Report;

pub(crate) const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const SUFFIXES: [&str; 5] = [".gz", ".bz2", ".xz", ".zst", ".zip"];
/// The memory that the xz decoder may use: twice what `xz -9` needs. A header can ask for 4 GiB.
const XZ_KIB: u32 = 130 << 10;
const OFFERED_MEMBERS: usize = 6;

/// The extension in lower case, looking through that of any compression.
pub(crate) fn inner_extension(name: &str) -> String {
    let name = name.rsplit('/').next().unwrap_or(name).to_lowercase();
    let name = SUFFIXES.iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

/// What `raw` holds, whether or not it is compressed.
pub(crate) fn decompressed<'a>(mut raw: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut magic = Vec::new();
    raw.by_ref().take(10).read_to_end(&mut magic)?;
    let whole = io::Cursor::new(magic.clone()).chain(raw);
    Ok(match &magic[..] {
        [0x1f, 0x8b, ..] => Box::new(flate2::read::MultiGzDecoder::new(whole)),
        [b'B', b'Z', b'h', _, rest @ ..] if rest == b"1AY&SY" => Box::new(bzip2::read::MultiBzDecoder::new(whole)),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            Box::new(lzma_rust2::XzReader::new_mem_limit(BufReader::new(whole), true, XZ_KIB))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50, 0x2a, 0x4d, 0x18, ..] => {
            Box::new(Zstd { raw: BufReader::new(whole), frame: FrameDecoder::new() })
        }
        _ => Box::new(whole),
    })
}

/// Reads every frame and checks its checksum. The reader in `ruzstd` does neither.
struct Zstd<R> {
    raw: BufReader<R>,
    frame: FrameDecoder,
}

impl<R: Read> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |cause: &dyn std::fmt::Display| io::Error::new(io::ErrorKind::InvalidData, cause.to_string());
        while self.frame.can_collect() == 0 {
            if !self.frame.is_finished() {
                let step = BlockDecodingStrategy::UptoBlocks(1);
                self.frame.decode_blocks(&mut self.raw, step).map_err(|error| damaged(&error))?;
                continue;
            }
            let stored = self.frame.get_checksum_from_data();
            if stored.is_some() && stored != self.frame.get_calculated_checksum() {
                return Err(damaged(&"its checksum is wrong"));
            } else if self.raw.fill_buf()?.is_empty() {
                return Ok(0);
            }
            match self.frame.reset(&mut self.raw) {
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                    io::copy(&mut self.raw.by_ref().take(length.into()), &mut io::sink())?;
                }
                started => started.map_err(|error| damaged(&error))?,
            }
        }
        self.frame.read(buffer)
    }
}

pub(crate) fn damaged_archive(error: zip::result::ZipError) -> Fault {
    fault!["the zip archive or workbook cannot be read ({error})"; "unpack it, or get the file again"]
}

pub(crate) fn is_workbook(archive: &ZipArchive<impl Read + Seek>) -> bool {
    ["xl/workbook.xml", "_rels/.rels"].iter().any(|name| archive.index_for_name(name).is_some())
        || is_open_document(archive)
}

pub(crate) fn is_open_document(archive: &ZipArchive<impl Read + Seek>) -> bool {
    ["mimetype", "content.xml"].iter().all(|name| archive.index_for_name(name).is_some())
}

/// A file in an archive.
#[derive(Debug, Clone)]
pub struct Member {
    pub index: usize,
    pub name: String,
    size: u64,
}

impl Member {
    fn has_word(&self, words: &[&str]) -> bool {
        let name = self.name.rsplit('/').next().unwrap_or_default().to_lowercase();
        words.iter().any(|word| name.contains(word))
    }

    /// Whether it is a hidden file, a README, a licence or a picture.
    fn is_incidental(&self) -> bool {
        let is_hidden =
            self.name.split('/').any(|part| part == "__MACOSX" || (part.len() > 2 && part.starts_with('.')));
        let is_prose = ["md", "html", "pdf", "bib", "png", "jpg"].contains(&inner_extension(&self.name).as_str());
        is_hidden || is_prose || self.has_word(&["readme", "license", "licence"])
    }
}

/// The member that is `wanted`, or else the one that looks most like links.
pub(crate) fn choose_member(
    archive: &mut ZipArchive<impl Read + Seek>,
    wanted: Option<&str>,
    report: &mut Report,
) -> Parsed<Member> {
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged_archive)?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        members.extend(entry.is_file().then(|| Member { index, name, size: entry.size() }));
    }
    if members.iter().any(|member| !member.is_incidental()) {
        members.retain(|member| !member.is_incidental() || Some(&*member.name) == wanted);
    }
    members.sort_by_key(|member| {
        std::cmp::Reverse((member.has_word(&["edge", "link"]), !member.has_word(&["node"]), member.size))
    });
    let offered = &members[..members.len().min(OFFERED_MEMBERS)];
    let more = if offered.len() < members.len() { " and more" } else { "" };
    let listed = quoted_list(offered.iter().map(|member| &member.name), ", ") + more;
    let is_called = |name: &str, wanted: &str| name == wanted || name.ends_with(&format!("/{wanted}"));
    let chosen = members.iter().find(|member| wanted.is_none_or(|wanted| is_called(&member.name, wanted)));
    let chosen = chosen.ok_or_else(|| match wanted {
        Some(wanted) => fault!["the archive has no ", quoted(wanted); flag_named("member"), " takes {listed}"],
        None => Fault::new("the archive holds no file"),
    })?;
    if wanted.is_none() && members.len() > 1 {
        report.doubts.push(message!["of the files {listed}, the first was read"; "pick with ", flag_named("member")]);
        report.corrections.extend(offered[1..].iter().map(|other| Correction::Member(other.name.clone())));
    }
    report.reading.push(format!("{} in the archive", quoted(&chosen.name)));
    Ok(chosen.clone())
}
