//! Lists whose rows come from the program, when they are about to show.

use core::ops::Range;

use fascia_doc::{StatePath, Value, ValueError, convert};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, MaybeSend, linked};

use crate::Scene;
use crate::state::Topic;

/// Every row's number fits a `position` and 32 bits.
const MOST_ROWS: usize = 1_000_000_000;

/// What stands in for a list of the state.
pub(crate) struct RowSource {
    pub place: StatePath,
    pub count: usize,
    fetch: Box<dyn Fetch>,
}

trait Fetch: MaybeSend {
    fn row(&mut self, index: usize) -> Value;
}

impl<F: FnMut(usize) -> Value + MaybeSend> Fetch for F {
    fn row(&mut self, index: usize) -> Value {
        self(index)
    }
}

/// The rows that a `For` has fetched.
#[derive(Default)]
pub(super) struct Fetched {
    start: usize,
    items: Vec<Value>,
}

impl Fetched {
    pub fn get(&self, index: usize) -> Option<&Value> {
        self.items.get(index.checked_sub(self.start)?)
    }

    /// Holds these rows from now on, and fetches only those that it lacks.
    pub fn cover(&mut self, range: Range<usize>, source: &mut RowSource) -> Result<(), ValueError> {
        let (start, mut outcome) = (range.start, Ok(()));
        let items = range.map(|index| {
            self.get(index).cloned().unwrap_or_else(|| {
                let item = source.fetch.row(index);
                item.check_limits().map(|()| item).unwrap_or_else(|error| {
                    outcome = Err(error);
                    Value::Null
                })
            })
        });
        *self = Self {
            items: items.collect(),
            start,
        };
        outcome
    }
}

impl Scene {
    /// Makes each `For` and `Table` over the list at `path` run over `count` rows of the program's.
    /// In a `List` or a `Table`, `row` is asked only for those near the view, and once while they
    /// stay there. The list in the state stays as it is, and tells the types of an item.
    pub fn set_rows(
        &mut self,
        path: &str,
        count: usize,
        row: impl FnMut(usize) -> Value + MaybeSend + 'static,
    ) -> Result<(), ValueError> {
        self.add_source(path, count, Box::new(row))
    }

    /// Says that the rows of [`set_rows`](Self::set_rows) have changed, and how many there are now.
    pub fn refresh_rows(&mut self, path: &str, count: usize) -> Result<(), ValueError> {
        let place = StatePath::parse(path)?;
        let Some(source) = self.sources.iter_mut().find(|source| source.place == place) else {
            let error = ValueError::new(format!(
                "the rows of `{place}` do not come from the program"
            ));
            return Err(error.with_help("call `set_rows` first"));
        };
        source.count = checked(count)?;
        self.graph.announce(Topic::of(&place).shape());
        self.graph.announce(Topic::of(&place));
        Ok(())
    }

    /// Refuses a layout's write into rows that are the program's.
    pub(crate) fn check_writable(&self, path: &StatePath) -> Result<(), ValueError> {
        let holds = |source: &&RowSource| {
            source.place.name() == path.name() && path.steps().starts_with(source.place.steps())
        };
        match self
            .sources
            .iter()
            .find(holds)
            .filter(|_| linked(Feature::For))
        {
            Some(RowSource { place, .. }) => {
                let message = format!(
                    "the rows of `{place}` come from the program, so the layout cannot change them"
                );
                Err(ValueError::new(message).with_help("`Emit` an event with the row's `index`"))
            }
            None => Ok(()),
        }
    }

    fn add_source(
        &mut self,
        path: &str,
        count: usize,
        fetch: Box<dyn Fetch>,
    ) -> Result<(), ValueError> {
        let (place, count) = (StatePath::parse(path)?, checked(count)?);
        convert::list(self.environment.state.get(&place)?)?;
        let source = RowSource {
            place,
            count,
            fetch,
        };
        match self
            .sources
            .iter_mut()
            .find(|old| old.place == source.place)
        {
            Some(old) => *old = source,
            None => self.sources.push(source),
        }
        self.refresh_rows(path, count)
    }
}

fn checked(count: usize) -> Result<usize, ValueError> {
    match count <= MOST_ROWS {
        true => Ok(count),
        false => Err(ValueError::new(format!(
            "a list can have at most {MOST_ROWS} rows"
        ))),
    }
}
