//! A module's scope together with the imports of all the blocks in one item.

use crate::syntax::index::{Found, Index, Site};
use crate::syntax::paths::{Binding, Leaf};

pub struct BlockScope<'a> {
    pub index: &'a Index,
    pub site: Site,
    pub imports: Vec<Leaf>,
}

impl BlockScope<'_> {
    pub fn resolve(&self, path: &[&'static str], namespaces: u8) -> Found {
        let mut readings = vec![path.to_vec()];
        // Inside a module that is itself inside a function, `super` is the function's module.
        let supers = path.iter().take_while(|segment| **segment == "super").count();
        readings.extend((1..=supers).map(|skipped| [&["self"], &path[skipped..]].concat()));
        // Twice, since one import may start from another.
        for _ in 0..2 {
            for reading in readings.clone() {
                for leaf in &self.imports {
                    let through = match &leaf.binding {
                        Binding::Name(name) if reading.first() == Some(name) => {
                            [&leaf.path, &reading[1..]].concat()
                        }
                        Binding::Glob => [&leaf.path[..], &reading].concat(),
                        _ => continue,
                    };
                    if !readings.contains(&through) {
                        readings.push(through);
                    }
                }
            }
        }
        let mut all = Found::default();
        for found in
            readings.iter().map(|reading| self.index.resolve(self.site, reading, namespaces))
        {
            all.targets.extend(found.targets);
            all.via.extend(found.via);
        }
        all
    }
}
