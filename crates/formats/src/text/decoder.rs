//! Turns bytes into text. Nothing else does: the Python client asks `fieldwright decode`.

use std::borrow::Cow;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::UTF_8;

use super::{line_number, quote};
use engine::context::Context;
use engine::error::{Error, Result, refusal, refuse};
use engine::warning::Code;

/// The detector reads a few megabytes a second, so it gets this many bytes only.
const SAMPLE: usize = 64 << 10;

/// An encoding that the user names.
#[derive(Clone, Copy, Debug)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    /// A label of the WHATWG Encoding Standard, or Python's spelling of a usual one.
    fn from_str(label: &str) -> Result<Self> {
        let spelled = label.to_ascii_lowercase().replace('_', "-");
        let standard = match spelled.as_str() {
            "latin-1" => "latin1",
            "utf-8-sig" => "utf-8",
            "utf-16-le" => "utf-16le",
            "utf-16-be" => "utf-16be",
            other => other,
        };
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        find(label).or_else(|| find(standard)).map(Self).ok_or_else(|| {
            refusal!(
                InvalidArgument,
                "there is no encoding {}. Usual ones are utf-8, windows-1252 and utf-16le.",
                quote(label.as_bytes())
            )
        })
    }
}

/// Decodes one file, or the names in it.
#[derive(Clone, Copy)]
pub struct Decoder<'a> {
    context: &'a dyn Context,
    /// The file's name, for warnings.
    file: &'a str,
    given: Option<Encoding>,
}

impl<'a> Decoder<'a> {
    pub fn new(context: &'a dyn Context, file: &'a str, given: Option<Encoding>) -> Self {
        Self { context, file, given }
    }

    /// The text of a whole file, in which every line then ends with `\n`.
    pub fn text<'b>(&self, bytes: &'b [u8]) -> Result<Cow<'b, str>> {
        self.verbatim(bytes).map(with_plain_line_ends)
    }

    /// The text of a whole file, with its own line ends.
    pub fn verbatim<'b>(&self, bytes: &'b [u8]) -> Result<Cow<'b, str>> {
        let text = self.decode(bytes, |offset| format!("line {}", line_number(bytes, offset)))?;
        refuse_unmarked_utf16(&text)?;
        Ok(text)
    }

    /// A name among binary data. Each is decoded alone, as programs add theirs to one file.
    pub fn name(&self, bytes: &[u8]) -> Result<String> {
        // A name that ends with a zero byte is never UTF-16.
        let given = self.given.map(|given| Encoding(given.0.output_encoding()));
        let place = |_| format!("the name {}", quote(bytes));
        Ok(Self { given, ..*self }.decode(bytes, place)?.into_owned())
    }

    /// Whether the file must be decoded as a whole before even its keywords can be read.
    pub fn is_all_text(&self, bytes: &[u8]) -> bool {
        encoding_rs::Encoding::for_bom(bytes).is_some()
            || self.given.is_some_and(|given| !given.0.is_ascii_compatible())
    }

    /// `place` describes where the byte at an offset is.
    fn decode<'b>(&self, bytes: &'b [u8], place: impl Fn(usize) -> String) -> Result<Cow<'b, str>> {
        let marked = encoding_rs::Encoding::for_bom(bytes).map(|(marked, _)| marked);
        let given = self.given.map(|given| given.0);
        let encoding = marked.or(given).unwrap_or_else(|| self.guess(bytes, &place));
        let (text, is_damaged) = encoding.decode_with_bom_removal(bytes);

        let name = encoding.name();
        // The label `utf-16` stands for either byte order.
        let is_utf16 = |it: &'static encoding_rs::Encoding| it.name().starts_with("UTF-16");
        if given.is_some_and(|given| given != encoding && !(is_utf16(given) && is_utf16(encoding)))
        {
            let what = format!("its byte-order mark says {name}, so `encoding` has no effect");
            self.warn(Code::ArgumentIgnored, &what);
        }
        if is_damaged && encoding != UTF_8 {
            refuse!(BadFile, "it is not {name} text, or is cut off or damaged: check `encoding`");
        } else if is_damaged {
            // UTF-8 alone is sure to find its way again after a bad byte.
            let place = place(encoding_rs::Encoding::utf8_valid_up_to(bytes));
            let what =
                format!("{place} is the first with bytes that are not UTF-8: they read as �");
            self.warn(Code::TextChanged, &what);
        }
        Ok(text)
    }

    fn guess(
        &self,
        bytes: &[u8],
        place: impl Fn(usize) -> String,
    ) -> &'static encoding_rs::Encoding {
        let valid = encoding_rs::Encoding::utf8_valid_up_to(bytes);
        if valid == bytes.len() {
            return UTF_8;
        }
        // Engineers' files hold too few letters for statistics: unaided, the detector takes "pièce"
        // for Czech and "µm" for Chinese. So it is told that the text is from western Europe, and
        // first fed a letter and a blank, which only encodings of one byte a letter allow.
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(b"\xE9 ", false);
        detector.feed(&bytes[valid.saturating_sub(80)..bytes.len().min(valid + SAMPLE)], true);
        let guess = detector.guess(Some(b"fr"), Utf8Detection::Deny);
        let what = format!(
            "{} is not UTF-8, so {} is guessed. If names look wrong, give `encoding`: with utf-8, \
             only the stray bytes are lost.",
            place(valid),
            guess.name()
        );
        self.warn(Code::EncodingGuessed, &what);
        guess
    }

    fn warn(&self, code: Code, what: &str) {
        match self.file {
            "" => self.context.warn(code, what),
            file => self.context.warn(code, format!("file {file:?}: {what}")),
        }
    }
}

/// The start of a file, well enough to find its keywords. It warns of nothing.
pub fn preview(head: &[u8], given: Option<Encoding>) -> Cow<'_, str> {
    with_plain_line_ends(given.map_or(UTF_8, |given| given.0).decode(head).0)
}

/// Read in another encoding, UTF-16 has a zero byte beside each ASCII letter.
pub fn refuse_unmarked_utf16(text: &str) -> Result<()> {
    if text.chars().take(2).any(|letter| letter == '\0') {
        refuse!(
            BadFile,
            "it is not a text file, or is UTF-16 with no byte-order mark: \
             then give `encoding` as utf-16le or utf-16be"
        );
    }
    Ok(())
}

fn with_plain_line_ends(text: Cow<'_, str>) -> Cow<'_, str> {
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    // A file that went through two conversions has `\r\r\n`.
    Cow::Owned(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

#[cfg(test)]
mod tests {
    use engine::context::Standalone;
    use engine::error::Reason;
    use engine::warning::Warning;

    use super::*;

    fn read(bytes: &[u8], label: Option<&str>) -> Result<(String, Vec<Warning>)> {
        let context = Standalone::default();
        let given = label.map(str::parse).transpose()?;
        let text = Decoder::new(&context, "a.txt", given).text(bytes)?.into_owned();
        Ok((text, context.warnings.into_inner()))
    }

    fn wide(order: fn(u16) -> [u8; 2], text: &str) -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let files = [
            "\u{FEFF}cœur é\r\n2\r".as_bytes().to_vec(),
            b"c\x9Cur \xE9\n2\n".to_vec(),
            wide(u16::to_le_bytes, "\u{FEFF}cœur é\r\n2\r\n"),
            wide(u16::to_be_bytes, "\u{FEFF}cœur é\n2\n"),
        ];
        for file in files {
            assert_eq!(read(&file, None).unwrap().0, "cœur é\n2\n");
        }
    }

    #[test]
    fn a_known_encoding_gives_the_text_and_no_warning() {
        let files = [
            ("cœur é\n2\n".as_bytes().to_vec(), None),
            ("\u{FEFF}cœur é\r\n2\r".as_bytes().to_vec(), None),
            (wide(u16::to_le_bytes, "\u{FEFF}cœur é\r\r\n2\r\n"), None),
            (wide(u16::to_be_bytes, "\u{FEFF}cœur é\n2\n"), None),
            (wide(u16::to_be_bytes, "\u{FEFF}cœur é\n2\n"), Some("utf-16")),
            (wide(u16::to_le_bytes, "cœur é\n2\n"), Some("utf_16_le")),
            (b"c\x9Cur \xE9\n2\n".to_vec(), Some("Latin-1")),
            (b"c\xBDur \xE9\n2\n".to_vec(), Some("iso-8859-15")),
            (b"c\xCFur \x8E\n2\n".to_vec(), Some("macintosh")),
        ];
        for (file, label) in files {
            assert_eq!(read(&file, label), Ok(("cœur é\n2\n".to_owned(), vec![])), "{label:?}");
        }
    }

    #[test]
    fn western_words_are_guessed_right_however_few_or_often() {
        let words: [(&[u8], &str); 9] = [
            (b"c\x9Cur", "cœur"),
            (b"pi\xE8ce", "pièce"),
            (b"ma\xEEtre", "maître"),
            (b"Gr\xF6\xDFe", "Größe"),
            (b"\xB5m", "µm"),
            (b"m\xB3", "m³"),
            (b"\xB0C", "°C"),
            (b"\xB10,5", "±0,5"),
            (b"\xD8", "Ø"),
        ];
        for (bytes, word) in words {
            for count in [1, 2, 1000] {
                let (text, warnings) = read(&[bytes, b"\n"].concat().repeat(count), None).unwrap();
                assert_eq!(text, format!("{word}\n").repeat(count));
                assert_eq!(warnings[0].code, Code::EncodingGuessed);
                assert!(warnings[0].message.contains("windows-1252"));
            }
        }
    }

    #[test]
    fn another_alphabet_is_guessed_too() {
        let (text, warnings) = read(b"\xD2\xE5\xEC\xEF\xE5\xF0\xE0\xF2\xF3\xF0\xE0", None).unwrap();
        assert_eq!(text, "Температура");
        assert!(warnings[0].message.contains("windows-1251"));
    }

    #[test]
    fn a_stray_byte_is_named_with_its_line() {
        let file = ["température\n1\n".as_bytes(), b"# caf\xE9\n"].concat();
        let (_, warnings) = read(&file, None).unwrap();
        assert!(warnings[0].message.starts_with("file \"a.txt\": line 3 is not UTF-8"));
        let (text, warnings) = read(&file, Some("utf-8")).unwrap();
        assert_eq!(text, "température\n1\n# caf\u{FFFD}\n");
        assert_eq!(warnings[0].code, Code::TextChanged);
    }

    #[test]
    fn a_mark_outweighs_the_argument_and_says_so() {
        let (text, warnings) = read("\u{FEFF}é".as_bytes(), Some("cp1252")).unwrap();
        assert_eq!((text.as_str(), warnings[0].code), ("é", Code::ArgumentIgnored));
    }

    #[test]
    fn what_cannot_be_decoded_is_refused() {
        let reason = |bytes: &[u8], label| read(bytes, label).unwrap_err().reason;
        assert_eq!(reason(b"A", Some("klingon")), Reason::InvalidArgument);
        assert_eq!(reason(b"\xFF\xFEA\0B", None), Reason::BadFile);
        assert_eq!(reason(b"\xE9 ", Some("shift_jis")), Reason::BadFile);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert!(read(&wide(order, "A,B"), None).unwrap_err().message.contains("utf-16le"));
        }
    }
}
