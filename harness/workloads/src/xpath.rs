//! What the workloads of plain XPath queries share.

/// Implements, inside `impl Workload`, all that follows from a case being one XPath query.
macro_rules! xpath_methods {
    () => {
        type Task = labelmark_runner::XPathTask;
        type Expected = labelmark_runner::ExpectedAnswer;
        type Fixture = std::rc::Rc<labelmark_runner::Indexed>;

        fn expect(
            &self,
            task: &Self::Task,
            document: &labelmark_document::Document,
        ) -> Result<Self::Expected, labelmark_runner::Failure> {
            task.expect(document)
        }

        fn set_up(
            &self,
            worker: &mut labelmark_runner::WorkerContext,
        ) -> Result<Self::Fixture, labelmark_runner::Failure> {
            worker.indexed()
        }

        fn measure(
            &self,
            indexed: &mut Self::Fixture,
            task: &Self::Task,
            expected: &Self::Expected,
            measurement: &mut labelmark_runner::Measurement<'_>,
        ) -> Result<(), labelmark_runner::Failure> {
            task.measure(indexed, expected, measurement)
        }
    };
}

pub(crate) use xpath_methods;
