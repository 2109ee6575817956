use std::io::{self, Write};

use labelmark_generate::Seed;
use sha2::{Digest, Sha256};

use crate::generator;

/// Published results name their datasets by these strings, so the bytes must never change.
const PINNED: &[(&str, &str)] = &[
    ("xmark:0.01", "7260135ca0f435dd"),
    ("xmark:0.01,values=invented", "7260135ca0f435dd"),
    ("xmark:0.01,values=xmlgen", "a33b98eab84e9284"),
    (
        "tree:size=2000,depth=9,fanout=4,tags=12,distribution=normal,recursion=0.2",
        "98954327d85be55e",
    ),
    ("tree:size=500,tags=3,share=0.1,text=20,text-variance=9,texts=2,ids=yes", "a21abb4826c06a0d"),
    ("pairs:selectivity=0.1,nesting=3,order=mixed", "2f8f933411ef8213"),
    ("bookstore:scale=0.1", "a3333d8d442e676d"),
];

#[test]
fn the_bytes_are_the_same_everywhere() {
    let hash = |dataset| -> String {
        let digest = Sha256::digest(generator(dataset).to_bytes(Seed::default()));
        digest[..8].iter().map(|byte| format!("{byte:02x}")).collect()
    };
    let found: Vec<String> = PINNED.iter().map(|(dataset, _)| hash(dataset)).collect();
    assert_eq!(found, PINNED.iter().map(|&(_, hash)| hash).collect::<Vec<_>>());
}

#[test]
fn another_seed_gives_another_document() {
    for (dataset, _) in PINNED {
        let generator = generator(dataset);
        assert!(generator.to_bytes(Seed::new(1)) != generator.to_bytes(Seed::new(2)), "{dataset}");
    }
}

struct SmallDisk {
    free: usize,
    largest_write: usize,
}

impl Write for SmallDisk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.largest_write = self.largest_write.max(bytes.len());
        self.free = self.free.checked_sub(bytes.len()).ok_or(io::ErrorKind::StorageFull)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn huge_documents_stream_in_blocks_and_stop_at_the_first_error() {
    for dataset in [
        "xmark:100000",
        "tree:size=1e12,depth=50,fanout=20",
        "tree:size=1,text=1e9",
        "tree:size=1,text=1,texts=1e9",
        "pairs:ancestors=1e12,nesting=1e12",
        "pairs:descendants=1e12,selectivity=0",
        "bookstore:scale=1e6",
        "bookstore:books=100,customers=1e9,orders=0",
    ] {
        let mut disk = SmallDisk { free: 300_000, largest_write: 0 };
        let error = generator(dataset).write(Seed::default(), &mut disk).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::StorageFull, "{dataset}");
        assert!(disk.largest_write < 128 << 10, "{dataset}: {}", disk.largest_write);
    }
}
