//! Paths as people type them, and as file managers copy them.

use std::path::{Path, PathBuf};

/// Understands quotes, `~` and `file://`.
pub(super) fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    if let Some(address) = text.strip_prefix("file://") {
        let path = percent_encoding::percent_decode_str(address.trim_start_matches("localhost")).decode_utf8_lossy();
        // On Windows, an address has a slash before the drive, as in /C:/data.
        let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
        return path.get(has_drive.into()..).unwrap_or_default().into();
    }
    let path = Path::new(text);
    path.strip_prefix("~").ok().zip(std::env::home_dir()).map_or(path.into(), |(rest, home)| home.join(rest))
}

/// The first file named by text that a file manager has copied. `None` for other text.
pub(in crate::app) fn pasted_file(text: &str) -> Option<PathBuf> {
    // GNOME's file manager may put two lines of its own before the paths.
    text.lines().take(3).map(typed_path).find(|path| path.is_absolute() && path.is_file())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copied_file_is_found_by_its_path_or_its_address() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("é b.csv");
        std::fs::write(&file, "a,b").unwrap();
        let place = folder.path().to_str().unwrap().replace('\\', "/");
        let address = format!("file:///{}/%C3%A9%20b.csv", place.trim_start_matches('/'));
        for text in [format!("\"{}\"\n", file.display()), format!("x-special/nautilus-clipboard\ncopy\n{address}\n")] {
            assert_eq!(pasted_file(&text).as_ref(), Some(&file), "{text}");
        }
        assert_eq!(["Cargo.toml", "some words", "file://", &place].map(pasted_file), [const { None }; 4]);
    }
}
