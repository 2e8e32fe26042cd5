//! The files inside a ZIP archive, which is what a workbook is.

use miniz_oxide::inflate::decompress_to_vec_with_limit;

/// The most bytes that one part of a workbook may unpack to.
const MAX_UNPACKED_BYTES: usize = 100 << 20;

const DAMAGED: &str = "it is damaged, or no Excel workbook";

pub(super) struct Archive<'b> {
    bytes: &'b [u8],
    /// The name of each file, and the offset of its entry in the archive's directory.
    entries: Vec<(&'b [u8], usize)>,
}

/// A little-endian number of some bytes.
fn number(bytes: &[u8], at: usize, width: usize) -> Result<usize, String> {
    let digits = bytes.get(at..).and_then(|rest| rest.get(..width)).ok_or(DAMAGED)?;
    Ok(digits.iter().rev().fold(0, |number, &digit| number << 8 | usize::from(digit)))
}

impl<'b> Archive<'b> {
    pub(super) fn open(bytes: &'b [u8]) -> Result<Self, String> {
        if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err("it has a password, or is in the old `.xls` format".into());
        }
        let end = bytes.windows(4).rposition(|mark| mark == b"PK\x05\x06").ok_or(DAMAGED)?;
        let (mut at, mut entries) = (number(bytes, end + 16, 4)?, Vec::new());
        while bytes.get(at..).is_some_and(|rest| rest.starts_with(b"PK\x01\x02")) {
            let length = number(bytes, at + 28, 2)?;
            entries.push((bytes.get(at + 46..at + 46 + length).ok_or(DAMAGED)?, at));
            at += 46 + length + number(bytes, at + 30, 2)? + number(bytes, at + 32, 2)?;
        }
        Ok(Self { bytes, entries })
    }

    pub(super) fn text(&self, name: &str) -> Result<String, String> {
        let &(_, entry) =
            self.entries.iter().find(|(own, _)| own.eq_ignore_ascii_case(name.as_bytes())).ok_or(DAMAGED)?;
        let field = |offset, width| number(self.bytes, entry + offset, width);
        let (method, packed, size, header) = (field(10, 2)?, field(20, 4)?, field(24, 4)?, field(42, 4)?);
        if size > MAX_UNPACKED_BYTES {
            return Err(format!("it unpacks to more than {} MB", MAX_UNPACKED_BYTES >> 20));
        }
        let local = self.bytes.get(header..).ok_or(DAMAGED)?;
        let start = 30 + number(local, 26, 2)? + number(local, 28, 2)?;
        let data = local.get(start..).and_then(|rest| rest.get(..packed)).ok_or(DAMAGED)?;
        // The stated size is the limit, so an archive that lies about it is refused too.
        let bytes = match method {
            0 => data.to_vec(),
            8 => decompress_to_vec_with_limit(data, size).map_err(|_| DAMAGED)?,
            _ => return Err(DAMAGED.into()),
        };
        if crc32fast::hash(&bytes) as usize != field(16, 4)? {
            return Err(DAMAGED.into());
        }
        String::from_utf8(bytes).map_err(|_| DAMAGED.into())
    }
}
