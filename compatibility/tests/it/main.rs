//! Programs and files of the first release, against today's code.

macro_rules! implements {
    ($type:path: $($trait:path),+) => {
        const _: fn() = || {
            fn holds<T: $($trait +)+>() {}
            holds::<$type>();
        };
    };
}

macro_rules! has_only_variants {
    ($type:path: $($variant:ident),+) => {
        const _: fn($type) = |value| {
            use $type as Closed;
            match value { $(Closed::$variant { .. } => {})+ }
        };
    };
}

macro_rules! has_only_fields {
    ($type:path: $($field:ident),+) => {
        const _: fn($type) = |value| {
            use $type as Closed;
            let Closed { $($field: _),+ } = value;
        };
    };
}

#[rustfmt::skip]
#[allow(unused_imports, reason = "naming a path is the test")]
mod paths;
#[rustfmt::skip]
mod shapes;
mod stored;
