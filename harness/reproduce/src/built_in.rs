//! The data files that ship with labelmark.

pub(crate) struct BuiltIn {
    pub name: &'static str,
    pub text: &'static str,
    /// The data file of the folders that record none: those of version 1.
    pub version_1: &'static str,
}

macro_rules! built_in {
    ($($name:literal,)*) => {
        &[$(BuiltIn {
            name: $name,
            text: include_str!(concat!("../papers/", $name, ".toml")),
            version_1: include_str!(concat!("../papers/version-1/", $name, ".toml")),
        }),*]
    };
}

/// In the order in which they are run and shown.
const ALL: &[BuiltIn] = built_in! {
    "xpathmark",
    "bird",
    "path-ids",
    "proxy",
    "ri-tree",
    "prelevel",
    "ak",
    "xerial",
    "amoeba",
    "positional",
};

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|paper| paper.name)
}

pub(crate) fn find(name: &str) -> Option<&'static BuiltIn> {
    ALL.iter().find(|paper| paper.name == name)
}
