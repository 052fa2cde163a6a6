//! Compressed streams, and the one file of a zip archive that holds the network.

use std::io::{self, BufRead, BufReader, Read, Seek};

use flate2::bufread::GzDecoder;
use hyperlens_graph::{flag_named, flag_set, message, quoted};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
use zip::ZipArchive;

use crate::fault::{Fault, Parsed, fault, quoted_list};
use crate::question::{Answer, Candidate, Question, best_of};
use crate::report::Report;
use crate::table::name_points;

pub(crate) const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const SUFFIXES: [&str; 5] = [".gz", ".bz2", ".xz", ".zst", ".zip"];
/// The memory that the xz decoder may use: twice what `xz -9` needs. A header can ask for 4 GiB.
const XZ_KIB: u32 = 130 << 10;
/// The most that `zstd --long` asks for. The decoder holds only as much of it as the content fills.
const ZSTD_WINDOW_BYTES: u64 = 2 << 30;
const OFFERED_MEMBERS: usize = 6;
/// In a large archive, only this many of the likeliest files are looked into, and only this far.
const SCORED_MEMBERS: usize = 24;
const SCORED_BYTES: u64 = 64 << 10;

/// Scores how much the top of a file, which has this extension, looks like a network.
pub type Scorer = fn(&[u8], &str) -> f64;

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
        [0x1f, 0x8b, ..] => Box::new(Gzip(Some(GzDecoder::new(BufReader::new(whole))))),
        [b'B', b'Z', b'h', _, rest @ ..] if rest == b"1AY&SY" => Box::new(bzip2::read::MultiBzDecoder::new(whole)),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            Box::new(lzma_rust2::XzReader::new_mem_limit(BufReader::new(whole), true, XZ_KIB))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50, 0x2a, 0x4d, 0x18, ..] => {
            let mut frame = FrameDecoder::new();
            frame.set_max_window_size(ZSTD_WINDOW_BYTES);
            Box::new(Zstd { raw: BufReader::new(whole), frame })
        }
        _ => Box::new(whole),
    })
}

/// Reads every member, and passes over the zeros with which tapes and some programs pad a file.
struct Gzip<R>(Option<GzDecoder<BufReader<R>>>);

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let rest = member.get_mut().fill_buf()?;
            match rest.iter().take_while(|&&byte| byte == 0).count() {
                _ if rest.is_empty() => self.0 = None,
                0 => self.0 = self.0.take().map(|member| GzDecoder::new(member.into_inner())),
                zeros => member.get_mut().consume(zeros),
            }
        }
        Ok(0)
    }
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
    fn own_name(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or_default()
    }

    /// The top of its content. One that cannot be unpacked is reported only if it is read.
    fn head(&self, archive: &mut ZipArchive<impl Read + Seek>) -> Vec<u8> {
        let mut head = Vec::new();
        if let Ok(Ok(content)) = archive.by_index(self.index).map(decompressed) {
            _ = content.take(SCORED_BYTES).read_to_end(&mut head);
        }
        head
    }

    /// Whether it is a hidden file, a README, a licence or a picture.
    fn is_incidental(&self) -> bool {
        let is_hidden =
            self.name.split('/').any(|part| part == "__MACOSX" || (part.len() > 2 && part.starts_with('.')));
        let is_prose = ["md", "html", "pdf", "bib", "png", "jpg"].contains(&inner_extension(&self.name).as_str());
        is_hidden
            || is_prose
            || ["readme", "license", "licence"].iter().any(|word| self.own_name().to_lowercase().contains(word))
    }
}

/// The member that is `wanted`, or else the one that looks most like links.
pub(crate) fn choose_member(
    archive: &mut ZipArchive<impl Read + Seek>,
    wanted: Option<&str>,
    score: Scorer,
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
    members.sort_by(|a, b| name_points(b.own_name()).total_cmp(&name_points(a.own_name())).then(b.size.cmp(&a.size)));
    let offered = &members[..members.len().min(OFFERED_MEMBERS)];
    let more = if offered.len() < members.len() { " and more" } else { "" };
    let listed = quoted_list(offered.iter().map(|member| &member.name), ", ") + more;
    let is_called = |name: &str, wanted: &str| name == wanted || name.ends_with(&format!("/{wanted}"));
    let mut chosen = members.iter().find(|member| wanted.is_none_or(|wanted| is_called(&member.name, wanted)));
    if wanted.is_none() && members.len() > 1 {
        let candidates = members.iter().take(SCORED_MEMBERS).map(|member| Candidate {
            value: member,
            score: score(&member.head(archive), &inner_extension(&member.name)) + name_points(member.own_name()),
            answer: Answer::new(format!("read {}", quoted(&member.name)), [flag_set("member", &member.name)]),
        });
        if let Some((best, rivals)) = best_of(candidates.collect(), |_, _| true) {
            let text = message!["several files may hold the links, and ", quoted(&best.value.name), " was read"];
            report.ask((!rivals.is_empty()).then(|| Question::open(text, [best.answer].into_iter().chain(rivals))));
            chosen = Some(best.value);
        }
    }
    let chosen = chosen.ok_or_else(|| match wanted {
        Some(wanted) => fault!["the archive has no ", quoted(wanted); flag_named("member"), " takes {listed}"],
        None => Fault::new("the archive holds no file"),
    })?;
    report.reading.push(format!("{} in the archive", quoted(&chosen.name)));
    Ok(chosen.clone())
}
