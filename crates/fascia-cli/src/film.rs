//! A script's run as an animated PNG.

use std::time::Duration;

use fascia::testing::{Harness, Screenshot, Step};

/// How often a picture is taken while time passes, and at most how many in one `Wait`.
const FRAME: Duration = Duration::from_millis(40);
const MOST_FRAMES_A_WAIT: u32 = 100;
/// How long the result of a step shows, as steps take no time of their own.
const PAUSE: Duration = Duration::from_millis(500);
/// A picture in which nothing happens shows no longer than this.
const LONGEST_STILL: Duration = Duration::from_millis(1500);
/// The film ends once its pictures have so many pixels together.
const MOST_PIXELS: usize = 40_000_000;

#[derive(Default)]
pub struct Film {
    /// Each picture, as far as it differs from the one before: that part, its corner, and its time.
    frames: Vec<(Screenshot, [u32; 2], Duration)>,
    last: Option<Screenshot>,
    pixels: usize,
}

impl Film {
    /// Takes a step, and pictures of what it does.
    pub fn play(&mut self, harness: &mut Harness, step: &Step) -> fascia::Result<()> {
        // The film starts once the script has set the scene, and expectations take no time.
        if step.is_check() || self.last.is_none() && step.is_setting() {
            return harness.play_step(step);
        }
        if self.last.is_none() {
            self.shoot(harness, PAUSE);
        }
        let Some(mut left) = step.waiting_time() else {
            harness.play_step(step)?;
            let is_moving = step.marks_a_moment() || harness.scene().motion_deadline().is_some();
            self.shoot(harness, if is_moving { FRAME } else { PAUSE });
            return Ok(());
        };
        // Animations follow the step before, so the first pictures are close together.
        for number in (0..MOST_FRAMES_A_WAIT).rev() {
            let time = if number < MOST_FRAMES_A_WAIT / 2 {
                (left / (number + 1)).max(FRAME)
            } else {
                FRAME
            };
            if !left.is_zero() {
                harness.advance(time.min(left))?;
                self.shoot(harness, FRAME);
            }
            left = left.saturating_sub(time);
        }
        Ok(())
    }

    /// The file, with each pixel as a square of `zoom`. It ends on what the panel shows now.
    pub fn finish(
        mut self,
        harness: &mut Harness,
        zoom: u32,
    ) -> Result<Vec<u8>, png::EncodingError> {
        self.shoot(harness, LONGEST_STILL);
        let (mut file, (whole, ..)) = (Vec::new(), &self.frames[0]);
        let mut encoder = png::Encoder::new(&mut file, whole.width() * zoom, whole.height() * zoom);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_animated(self.frames.len() as u32, 0)?;
        let mut writer = encoder.write_header()?;
        for (part, [x, y], time) in &self.frames {
            writer.reset_frame_position()?;
            writer.set_frame_dimension(part.width() * zoom, part.height() * zoom)?;
            writer.set_frame_position(x * zoom, y * zoom)?;
            writer.set_frame_delay(time.as_millis() as u16, 1000)?;
            writer.write_image_data(part.zoom(zoom).rgb())?;
        }
        writer.finish()?;
        Ok(file)
    }

    fn shoot(&mut self, harness: &mut Harness, time: Duration) {
        let mut picture = harness.picture();
        let changed = match &self.last {
            None => Some([0, 0, picture.width(), picture.height()]),
            Some(_) if self.pixels > MOST_PIXELS => None,
            Some(last) => {
                picture = upright(picture, last);
                changed_box(last, &picture)
            }
        };
        match (changed, self.frames.last_mut()) {
            (Some([x, y, width, height]), _) => {
                self.pixels += (width * height) as usize;
                self.frames
                    .push((picture.crop(x, y, width, height), [x, y], time));
                self.last = Some(picture);
            }
            (None, Some((.., shown))) => *shown = (*shown + time).min(LONGEST_STILL),
            (None, None) => {}
        }
    }
}

/// A film has one size, so the picture of a panel that has been rotated is turned back.
fn upright(picture: Screenshot, first: &Screenshot) -> Screenshot {
    let (width, height) = (first.width(), first.height());
    if picture.width() == width {
        return picture;
    }
    let places = (0..height).flat_map(|y| (0..width).map(move |x| (y, width - 1 - x)));
    Screenshot::from_rgb(
        width,
        height,
        places.flat_map(|(x, y)| picture.pixel(x, y)).collect(),
    )
}

/// The corner and size of the smallest box that holds every pixel which differs.
fn changed_box(old: &Screenshot, new: &Screenshot) -> Option<[u32; 4]> {
    let (width, height) = (new.width(), new.height());
    let row = |picture: &'_ Screenshot, y: u32| {
        picture.rgb()[(3 * width * y) as usize..][..3 * width as usize].to_vec()
    };
    let rows = Vec::from_iter((0..height).filter(|&y| row(old, y) != row(new, y)));
    let differs = |&x: &u32| rows.iter().any(|&y| old.pixel(x, y) != new.pixel(x, y));
    let (top, bottom) = (*rows.first()?, *rows.last()?);
    let (left, right) = ((0..width).find(differs)?, (0..width).rfind(differs)?);
    Some([left, top, right + 1 - left, bottom + 1 - top])
}
