//! Macros that only schemes of the first release use.

/// Implements, inside `impl Scheme`, the methods that a [`Closure`](crate::table::Closure)
/// answers from the relation Node alone or through [`step`](crate::table::step).
///
/// The label must have the fields `pre` and `par`. Prefer [`TableScheme`](crate::table::TableScheme).
#[macro_export]
macro_rules! node_table_methods {
    () => {
        fn scan(
            &self,
            test: $crate::NodeTest,
            meter: impl $crate::Meter,
        ) -> $crate::Nodes<'_, Self::Label> {
            $crate::table::Closure::table(self).list(test, meter).into()
        }

        #[inline]
        fn order(
            &self,
            a: Self::Label,
            b: Self::Label,
            meter: impl $crate::Meter,
        ) -> std::cmp::Ordering {
            meter.compare();
            a.pre.cmp(&b.pre)
        }

        #[inline]
        fn is_parent(&self, p: Self::Label, c: Self::Label, meter: impl $crate::Meter) -> bool {
            meter.compare();
            c.par == p.pre && c.pre != p.pre
        }

        #[inline]
        fn is_following_sibling(
            &self,
            a: Self::Label,
            b: Self::Label,
            meter: impl $crate::Meter,
        ) -> Result<bool, $crate::Unsupported> {
            meter.compare();
            Ok(a.par == b.par && a.par < a.pre && a.pre < b.pre)
        }

        #[inline]
        fn node(&self, label: Self::Label, _: impl $crate::Meter) -> labelmark_document::NodeId {
            labelmark_document::NodeId::new(label.pre)
        }

        #[inline]
        fn label(
            &self,
            node: labelmark_document::NodeId,
            meter: impl $crate::Meter,
        ) -> Self::Label {
            $crate::table::Closure::table(self).label(node.get(), meter)
        }

        fn notation(&self, label: Self::Label) -> String {
            label.to_string()
        }

        #[inline]
        fn parent(
            &self,
            label: Self::Label,
            meter: impl $crate::Meter,
        ) -> Result<Option<Self::Label>, $crate::Unsupported> {
            Ok($crate::table::Closure::table(self).parent(label, meter))
        }

        fn step(
            &self,
            context: &[Self::Label],
            axis: $crate::Axis,
            test: $crate::NodeTest,
            meter: impl $crate::Meter,
        ) -> $crate::Nodes<'_, Self::Label> {
            $crate::table::step(self, context, axis, test, meter)
        }

        fn link_parents(
            &self,
            upper: &[Self::Label],
            lower: &[Self::Label],
            meter: impl $crate::Meter,
        ) -> Vec<$crate::Link> {
            $crate::algorithms::link_on_parent(upper, lower, meter)
        }

        fn texts(&self, context: &[Self::Label], meter: impl $crate::Meter) -> $crate::Texts {
            $crate::table::texts(self, context, meter)
        }
    };
}
