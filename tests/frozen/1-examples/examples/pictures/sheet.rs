//! Several panels in one picture.

use fascia::testing::Screenshot;

const GAP: u32 = 10;
const GROUND: [u8; 3] = [0xC9, 0xCE, 0xD6];

/// Columns of pictures, side by side.
#[derive(Default)]
pub struct Sheet {
    columns: Vec<Vec<Screenshot>>,
}

impl Sheet {
    pub fn column(mut self, pictures: impl IntoIterator<Item = Screenshot>) -> Self {
        self.columns.push(pictures.into_iter().collect());
        self
    }

    pub fn finish(self) -> Screenshot {
        let width_of =
            |column: &[Screenshot]| column.iter().map(Screenshot::width).max().unwrap_or(0);
        let height_of = |column: &[Screenshot]| {
            GAP + column
                .iter()
                .map(|picture| picture.height() + GAP)
                .sum::<u32>()
        };
        let width = GAP
            + self
                .columns
                .iter()
                .map(|column| width_of(column) + GAP)
                .sum::<u32>();
        let height = self
            .columns
            .iter()
            .map(|column| height_of(column))
            .max()
            .unwrap_or(GAP);
        let mut rgb = GROUND.repeat((width * height) as usize);
        let mut left = GAP;
        for column in &self.columns {
            let mut top = GAP + (height - height_of(column)) / 2;
            for picture in column {
                let x = left + (width_of(column) - picture.width()) / 2;
                for (y, row) in (top..).zip(picture.rgb().chunks(3 * picture.width() as usize)) {
                    rgb[3 * (y * width + x) as usize..][..row.len()].copy_from_slice(row);
                }
                top += picture.height() + GAP;
            }
            left += width_of(column) + GAP;
        }
        Screenshot::from_rgb(width, height, rgb)
    }
}
