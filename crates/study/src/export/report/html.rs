//! HTML in which no text can pass for markup.

use std::fmt::{self, Display, Formatter};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

/// A piece of a page. Text becomes one only by being escaped.
#[derive(Debug, Clone, Default)]
pub(super) struct Html(String);

impl Html {
    pub fn text(text: impl AsRef<str>) -> Self {
        let printable = text.as_ref().replace(|letter: char| letter.is_control() && letter != '\n', " ");
        Self(quick_xml::escape::escape(printable).into())
    }

    /// This piece inside an element. `tag` may have attributes after its name.
    pub fn within(self, tag: &'static str) -> Self {
        let name = tag.split(' ').next().unwrap_or(tag);
        let is_inline = ["span", "bdi", "b"].contains(&name);
        Self(format!("<{tag}>{self}</{name}>{}", if is_inline { "" } else { "\n" }))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A PNG that is part of the page.
    pub fn picture(png: &[u8], description: &str) -> Self {
        Self(format!(
            "<img alt=\"{}\" src=\"data:image/png;base64,{}\">",
            Self::text(description),
            STANDARD.encode(png)
        ))
    }

    /// A whole page. Its policy forbids the browser to load or run anything.
    pub fn page(title: &str, body: Self) -> Self {
        let (title, style) = (Self::text(title), include_str!("page.css"));
        Self(format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" \
             content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
        ))
    }
}

/// One element with `text` in it.
pub(super) fn element(tag: &'static str, text: impl AsRef<str>) -> Html {
    Html::text(text).within(tag)
}

/// One element for each of `texts`.
pub(super) fn elements(tag: &'static str, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Html {
    texts.into_iter().map(|text| element(tag, text)).collect()
}

pub(super) fn joined(pieces: impl IntoIterator<Item = Html>) -> Html {
    pieces.into_iter().collect()
}

impl FromIterator<Self> for Html {
    fn from_iter<I: IntoIterator<Item = Self>>(pieces: I) -> Self {
        Self(pieces.into_iter().map(|piece| piece.0).collect())
    }
}

impl Display for Html {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}
