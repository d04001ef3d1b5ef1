//! Pages of a list. A token holds the key of the last item, so a page is right even if the list
//! has changed since the one before.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;

use engine::error::{Error, Result, refusal};

const DEFAULT_SIZE: usize = 100;
const LARGEST_SIZE: usize = 1000;
/// A page ends early past this many bytes, since stock clients take messages of 4 MiB.
const LARGEST_BYTES: usize = 2 << 20;
const MARK: &str = "after:";

pub struct Page {
    /// The key of the last item already given, or nothing.
    pub last: String,
    size: usize,
}

impl Page {
    pub fn new(size: u32, token: &str) -> Result<Self> {
        let size = if size == 0 { DEFAULT_SIZE } else { LARGEST_SIZE.min(size as usize) };
        if token.is_empty() {
            return Ok(Self { last: String::new(), size });
        }
        let text = BASE64.decode(token).ok().and_then(|bytes| String::from_utf8(bytes).ok());
        let last =
            text.as_deref().and_then(|text| text.strip_prefix(MARK)).ok_or_else(bad_token)?;
        Ok(Self { last: last.to_owned(), size })
    }

    /// How many items to fetch: one more tells whether another page follows.
    pub fn wanted(&self) -> usize {
        self.size + 1
    }

    /// Cuts the fetched items down to the page, and returns the next page's token.
    pub fn cut<T: prost::Message>(&self, items: &mut Vec<T>, key: impl Fn(&T) -> String) -> String {
        let mut bytes = 0;
        let fits = |item: &&T| {
            let before = bytes;
            bytes += item.encoded_len();
            before < LARGEST_BYTES
        };
        let count = items.iter().take(self.size).take_while(fits).count();
        if count == items.len() {
            return String::new();
        }
        items.truncate(count);
        BASE64.encode(format!("{MARK}{}", key(&items[count - 1])))
    }
}

pub fn bad_token() -> Error {
    refusal!(InvalidArgument, "page_token is not the next_page_token of an earlier answer")
}
