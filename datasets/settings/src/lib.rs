//! The `key=value,...` lists that follow the name of a scheme or a generator.
//!
//! ```
//! use labelmark_settings::{Error, parse};
//!
//! assert_eq!(parse("k=3, names = table".split(',')), Ok(vec![("k", "3"), ("names", "table")]));
//! assert_eq!(parse(["k=3", "k =4"]), Err(Error::Repeated("k")));
//! assert_eq!(parse(["k"]), Err(Error::NotKeyValue("k")));
//! ```

/// What is wrong with a list. Each caller words its own message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error<'a> {
    /// This part has no `=`.
    NotKeyValue(&'a str),
    /// This key is given twice.
    Repeated(&'a str),
}

/// The key and the value of each part, without the spaces around them.
pub fn parse<'a>(
    parts: impl IntoIterator<Item = &'a str>,
) -> Result<Vec<(&'a str, &'a str)>, Error<'a>> {
    let mut settings = Vec::new();
    for part in parts {
        let (key, value) = part.split_once('=').ok_or(Error::NotKeyValue(part))?;
        let key = key.trim();
        if settings.iter().any(|&(earlier, _)| earlier == key) {
            return Err(Error::Repeated(key));
        }
        settings.push((key, value.trim()));
    }
    Ok(settings)
}
