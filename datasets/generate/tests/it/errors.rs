use labelmark_generate::Generator;

use crate::generator;

#[test]
fn names_are_told_from_paths_and_displayed_as_given() {
    for path in ["xmark", "xmark.xml", "./tree:1", "C:\\tree.xml", "trees:size=3", ""] {
        assert!(!Generator::is_named_by(path), "{path}");
    }
    assert!(Generator::is_named_by("xmark:large"));
    for (dataset, series, scale) in [
        ("xmark:0.10", "xmark", 0.1),
        ("xmark:0.1,values=xmlgen", "xmark:values=xmlgen", 0.1),
        ("tree:fanout=2,depth=3", "tree:depth=3,fanout=2", 7.0),
        ("pairs:ancestors=5", "pairs:ratio=0.005", 1005.0),
        ("bookstore:", "bookstore", 1.0),
    ] {
        let generator = generator(dataset);
        assert_eq!(generator.to_string(), dataset);
        assert_eq!((&*generator.series(), generator.scale()), (series, scale));
    }
}

#[test]
fn errors_name_the_dataset_and_the_cause() {
    for (dataset, cause) in [
        ("forest:1", "the choices are xmark:FACTOR, tree:"),
        ("xmark:", "the factor must be a number"),
        ("xmark:0", "not `0`"),
        ("xmark:-1", "not `-1`"),
        ("xmark:1,values=real", "values must be one of invented, xmlgen"),
        ("xmark:1,words=xmlgen", "unknown key `words`; the choices are values"),
        ("xmark:0,5", "not `0`"),
        ("xmark:1,5", "`5` is not of the form key=value"),
        ("xmark:NaN", "not `NaN`"),
        ("xmark:inf", "not `inf`"),
        ("tree:", "give size, or both depth and fanout"),
        ("tree:100", "`100` is not of the form key=value"),
        ("tree:height=3", "unknown key `height`; the choices are size, depth, fanout"),
        ("tree:size=3,size=4", "`size` is given twice"),
        ("tree:size=2.5", "size must be a whole number from 1 to"),
        ("tree:size=0", "not `0`"),
        ("tree:size=100,depth=3,fanout=2", "hold at most 7 elements"),
        ("tree:size=3,depth=5", "depth 5 needs at least 5 elements"),
        ("tree:size=3,depth=1", "the document element alone"),
        ("tree:depth=100,fanout=100", "give a size"),
        ("tree:size=1e9,fanout=1", "needs a depth over"),
        ("tree:size=9,distribution=flat", "one of uniform, normal, zipf, level"),
        ("tree:size=9,tags=3,weights=1/2", "3 tags need 3 weights, not 2"),
        ("tree:size=9,weights=1/0", "not `1/0`"),
        ("tree:size=9,tags=1,share=0.5", "no tag is left for the other 4 elements"),
        ("tree:size=9,counts=5/5", "add up to 10, but size is 9"),
        ("tree:size=9,tags=1,counts=5/4", "2 counts are too many"),
        ("tree:size=9,share=0.5,recursion=0", "share cannot be combined with recursion"),
        ("tree:size=9,distribution=level,share=1", "cannot be combined with share"),
        ("tree:size=9,depth=4,levels=1/3-4", "no tag is allowed on level 2"),
        ("tree:size=9,depth=4,levels=1-4/5", "a2 starts on level 5"),
        ("tree:size=9,depth=4,tags=3,recursion=0", "needs at least 4 tags"),
        ("tree:size=9,texts=2", "texts needs a text length"),
        ("tree:size=9,text=2,values=9", "values cannot be combined with text"),
        ("pairs:selectivity=2", "from 0 to 1"),
        ("pairs:ancestors=3,nesting=4", "nesting 4 needs more than 3 ancestors"),
        ("pairs:descendants=10,ancestor-selectivity=1", "only 10 join"),
        ("pairs:ancestor-selectivity=0", "no ancestor does"),
        ("bookstore:books=10", "but books is 10"),
        ("bookstore:customers=3,pending=4", "from 0 to 3"),
    ] {
        let message = dataset.parse::<Generator>().expect_err(dataset).to_string();
        assert!(message.contains(dataset) && message.contains(cause), "{message}");
    }
}
