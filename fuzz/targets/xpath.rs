//! The input is a query. An error must point into it. An expression must survive printing, and
//! the planner and evaluator must give the oracle's answer.

#![no_main]

use labelmark_trait::Off;
use labelmark_fuzz::{DOCUMENT, SCHEME, bindings};
use labelmark_xpath::{Plan, evaluate, oracle, parse};

/// The oracle's time is exponential in the nesting of predicates.
const MAX_PREDICATES: usize = 4;

libfuzzer_sys::fuzz_target!(|query: &str| {
    let expr = match parse(query, &bindings()) {
        Ok(expr) => expr,
        Err(error) => {
            assert!(query.get(error.span()).is_some() && !error.to_string().is_empty());
            return;
        }
    };
    match parse(&expr.to_string(), &bindings()) {
        Ok(again) => assert_eq!(again.to_string(), expr.to_string()),
        // Printing spells out abbreviations, which can pass the limit on nesting.
        Err(error) => assert!(error.message().contains("limit"), "{error}"),
    }
    let plan = Plan::new(&expr, &DOCUMENT.content);
    let answer = evaluate(&plan, &*SCHEME, &DOCUMENT.content, Off);
    if query.matches('[').count() <= MAX_PREDICATES {
        assert_eq!(answer, oracle::evaluate(&DOCUMENT, &expr), "{query}");
    }
});
