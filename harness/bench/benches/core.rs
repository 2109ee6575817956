//! Loading, building and single axis steps, for tuning with Criterion's baselines.
//!
//! `LABELMARK_BENCH_DATA` names a DATASET other than `xmark:0.1`. Nothing is verified here, so
//! figures to publish come from `labelmark run`.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput};
use labelmark_bench::Dataset;
use labelmark_document::{Document, LoadOptions, NodeKind, Threads};
use labelmark_trait::{Axis, Input, NodeTest, Off, Params, Plugin, Receiver, Registrar, Scheme};

/// A step starts from one element in this many.
const CONTEXT_STRIDE: usize = 50;

fn main() {
    let source = std::env::var("LABELMARK_BENCH_DATA").unwrap_or_else(|_| "xmark:0.1".into());
    let loaded = Dataset::new(source).load().unwrap_or_else(|cause| panic!("{cause}"));
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    load(&mut criterion, &loaded.document);
    labelmark_registry::register_all(&mut Schemes {
        criterion: &mut criterion,
        document: &loaded.document,
    });
    criterion.final_summary();
}

fn load(criterion: &mut Criterion, document: &Document) {
    let source = document.source.as_ref().expect("a loaded document has a source");
    let mut group = criterion.benchmark_group("load");
    group.throughput(Throughput::Bytes(source.bytes()));
    for (name, threads) in [("one thread", Threads::One), ("two threads", Threads::Two)] {
        let mut options = LoadOptions::default();
        options.threads = threads;
        let load = |()| Document::load(&source.path, &options).expect("it loaded before");
        group.bench_function(name, |b| b.iter_batched(|| (), load, BatchSize::PerIteration));
    }
}

struct Schemes<'a> {
    criterion: &'a mut Criterion,
    document: &'a Document,
}

type Step = Box<dyn Fn(Axis, NodeTest) -> usize>;

impl Registrar for Schemes<'_> {
    fn register<P: Plugin>(&mut self) {
        let (input, description) = (Input::new(self.document), P::description());
        let params = Params::defaults(&description);
        self.bench(description.name, &|| P::build_for(&input, &params, Keep).ok(), &|| {
            P::build_for(&input, &params, Stepper).ok()
        });
    }
}

impl Schemes<'_> {
    fn bench(
        &mut self,
        name: &str,
        build: &dyn Fn() -> Option<Box<dyn Send>>,
        stepper: &dyn Fn() -> Option<Step>,
    ) {
        let Some(step) = stepper() else { return eprintln!("{name} refuses this document") };
        let mut group = self.criterion.benchmark_group("build");
        group.throughput(Throughput::Elements(self.document.tree.node_count() as u64));
        group
            .bench_function(name, |b| b.iter_batched(|| (), |()| build(), BatchSize::PerIteration));
        group.finish();

        let tests = [("any", NodeTest::Kind(NodeKind::Element)), ("name", self.commonest_name())];
        for axis in Axis::ALL {
            let mut group = self.criterion.benchmark_group(format!("step/{}", axis.name()));
            for (kind, test) in tests {
                group.bench_function(BenchmarkId::new(name, kind), |b| b.iter(|| step(axis, test)));
            }
        }
    }

    fn commonest_name(&self) -> NodeTest {
        let content = &self.document.content;
        let mut counts = vec![0; content.names().tag_count()];
        content.tags().iter().for_each(|tag| counts[tag.index()] += 1);
        let elements = content.names().tags().filter(|tag| tag.kind() == NodeKind::Element);
        NodeTest::Tag(elements.max_by_key(|tag| counts[tag.index()]).expect("there is an element"))
    }
}

/// Keeps the scheme, so that freeing it is not timed.
struct Keep;

impl Receiver for Keep {
    type Output = Box<dyn Send>;

    fn receive<S: Scheme>(self, scheme: S) -> Self::Output {
        Box::new(scheme)
    }
}

struct Stepper;

impl Receiver for Stepper {
    type Output = Step;

    fn receive<S: Scheme>(self, scheme: S) -> Step {
        let elements = scheme.scan(NodeTest::Kind(NodeKind::Element), Off);
        // Not from the document element, whose subtree would hide all others.
        let context: Vec<_> = elements.iter().copied().skip(1).step_by(CONTEXT_STRIDE).collect();
        Box::new(move |axis, test| black_box(scheme.step(&context, axis, test, Off)).len())
    }
}
