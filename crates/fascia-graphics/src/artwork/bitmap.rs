//! PNG, JPEG, BMP, GIF and WebP files.

use std::io::Cursor;

use fascia_display::{Color, Rect, Shape};
use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits, RgbaImage};

use super::{Decoded, Placement, Tint, rounded, tinted};
use crate::Error;

const MAX_SIDE: u32 = 8192;
const MAX_MEGAPIXELS: u32 = 25;
/// A JPEG file is scaled down as it is decoded, so it may be larger. A progressive one is held
/// whole all the same, at two bytes a sample.
const MAX_JPEG_SIDE: u32 = 32_768;
const MAX_JPEG_MEGAPIXELS: u32 = 210;
const MAX_PROGRESSIVE_MEGAPIXELS: u32 = 52;
/// A picture with twice this on its shorter side is shrunk to this as it is loaded. No panel
/// has a longer side, so it can still cover any.
const KEPT_SIDE: u32 = 640;

/// The pixels of a file, upright and premultiplied.
pub(super) struct DecodedImage {
    pixels: RgbaImage,
    size: [f64; 2],
}

impl DecodedImage {
    /// Of an animation, the first frame.
    pub(super) fn decode(bytes: &[u8], format: ImageFormat) -> Result<Self, Error> {
        use ImageFormat::{Bmp, Gif, Jpeg, Png, WebP};
        match format {
            Jpeg if is_cut_short(bytes) => return Err(Error::Damaged("it ends too early".into())),
            Png | Jpeg | Bmp | Gif | WebP => {}
            _ => return Err(Error::NotAPicture),
        }
        let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
        let mut limits = Limits::default();
        limits.max_alloc = Some(u64::from(MAX_MEGAPIXELS) * 4_000_000);
        reader.limits(limits);
        let mut decoder = reader.into_decoder().map_err(damaged)?;
        let (width, height) = decoder.dimensions();
        if width.min(height) == 0 {
            return Err(Error::Damaged("it has no pixels".into()));
        }
        let orientation = decoder.orientation().map_err(damaged)?;
        let image = if format == Jpeg && width.min(height) >= 2 * KEPT_SIDE {
            decode_scaled(bytes)?
        } else {
            check_size(width, height, MAX_SIDE, MAX_MEGAPIXELS)?;
            DynamicImage::from_decoder(decoder).map_err(damaged)?
        };
        let mut image = DynamicImage::from(shrunk(image));
        let stored_width = image.width();
        image.apply_orientation(orientation);
        let size = if image.width() == stored_width {
            [width, height]
        } else {
            [height, width]
        };
        Ok(Self {
            pixels: image.into_rgba8(),
            size: size.map(f64::from),
        })
    }

    /// The pixels that it keeps, as a file.
    pub(super) fn to_png(&self) -> Result<Vec<u8>, Error> {
        let mut pixels = self.pixels.clone();
        for pixel in pixels.as_chunks_mut().0 {
            let Color { r, g, b, a } = demultiplied(*pixel);
            *pixel = [r, g, b, a];
        }
        let mut file = Cursor::new(Vec::new());
        pixels
            .write_to(&mut file, ImageFormat::Png)
            .map_err(damaged)?;
        Ok(file.into_inner())
    }
}

impl Decoded for DecodedImage {
    fn size(&self) -> [f64; 2] {
        self.size
    }

    fn memory(&self) -> usize {
        self.pixels.len()
    }

    fn shapes(&self, placement: Placement) -> Vec<(Rect, Shape)> {
        let own = kurbo::Rect::new(
            0.0,
            0.0,
            self.pixels.width().into(),
            self.pixels.height().into(),
        );
        let room = kurbo::Rect::new(0.0, 0.0, placement.width.into(), placement.height.into());
        let transform = placement
            .fit
            .transform([0.0, 0.0, own.x1, own.y1], [0.0, 0.0, room.x1, room.y1]);
        let shown = transform.transform_rect_bbox(own).intersect(room);
        let [x, y, width, height] = centered(shown, room);
        let used = transform
            .inverse()
            .transform_rect_bbox(shown)
            .intersect(own);
        let [left, top, columns, rows] = centered(used, own);
        let source = imageops::crop_imm(&self.pixels, left, top, columns, rows).to_image();
        // Line art stays sharp at a whole multiple of its size.
        let whole = !placement.dither && width % columns == 0 && height % rows == 0;
        let filter = if whole {
            FilterType::Nearest
        } else {
            FilterType::CatmullRom
        };
        let scaled = imageops::resize(&source, width, height, filter);
        let rect = Rect::new(x as i32, y as i32, width as i32, height as i32);
        let picture = rounded(rect, placement, |x, y| {
            let color = demultiplied(scaled.get_pixel(x, y).0);
            match placement.tint {
                Tint::Current(_) => color,
                Tint::Icon(tint) => tinted(tint, color.a),
            }
        });
        vec![(rect, Shape::Picture(picture))]
    }
}

fn check_size(width: u32, height: u32, side: u32, megapixels: u32) -> Result<(), Error> {
    if width.max(height) > side || width * height > megapixels * 1_000_000 {
        return Err(Error::TooManyPixels {
            width,
            height,
            side,
            megapixels,
        });
    }
    Ok(())
}

/// A large JPEG at a half, a quarter or an eighth of its size, without ever holding it whole.
fn decode_scaled(bytes: &[u8]) -> Result<DynamicImage, Error> {
    use jpeg_decoder::{CodingProcess, PixelFormat};
    let damaged = |error: jpeg_decoder::Error| Error::Damaged(error.to_string());
    let unreadable = || Error::Damaged("its pixels cannot be read".into());
    let mut decoder = jpeg_decoder::Decoder::new(bytes);
    decoder.read_info().map_err(damaged)?;
    let info = decoder.info().ok_or_else(unreadable)?;
    let megapixels = match info.coding_process {
        CodingProcess::DctSequential => MAX_JPEG_MEGAPIXELS,
        CodingProcess::DctProgressive => MAX_PROGRESSIVE_MEGAPIXELS,
        CodingProcess::Lossless => return Err(unreadable()),
    };
    check_size(
        info.width.into(),
        info.height.into(),
        MAX_JPEG_SIDE,
        megapixels,
    )?;
    let shrinks = (u32::from(info.width.min(info.height)) / KEPT_SIDE).max(1) as u16;
    let (width, height) = decoder
        .scale(info.width / shrinks, info.height / shrinks)
        .map_err(damaged)?;
    let (width, height, mut samples) = (
        width.into(),
        height.into(),
        decoder.decode().map_err(damaged)?,
    );
    if info.pixel_format == PixelFormat::CMYK32 {
        let light =
            |ink: u8, black: u8| (u16::from(255 - ink) * u16::from(255 - black) / 255) as u8;
        samples = samples
            .as_chunks()
            .0
            .iter()
            .flat_map(|&[c, m, y, k]| [c, m, y].map(|ink| light(ink, k)))
            .collect();
    }
    let image = match info.pixel_format {
        PixelFormat::L8 => {
            image::GrayImage::from_raw(width, height, samples).map(DynamicImage::from)
        }
        _ => image::RgbImage::from_raw(width, height, samples).map(DynamicImage::from),
    };
    image.ok_or_else(unreadable)
}

/// The left, top, width and height of at least one whole pixel, the size of `inner` and in the
/// middle of `outer`.
fn centered(inner: kurbo::Rect, outer: kurbo::Rect) -> [u32; 4] {
    let side = |inner: f64, outer: f64| (inner.round() as u32).clamp(1, outer as u32);
    let (width, height) = (
        side(inner.width(), outer.x1),
        side(inner.height(), outer.y1),
    );
    [
        (outer.x1 as u32 - width) / 2,
        (outer.y1 as u32 - height) / 2,
        width,
        height,
    ]
}

/// Premultiplied, so that the colour of transparent pixels does not bleed when it is scaled.
fn shrunk(image: DynamicImage) -> RgbaImage {
    let image = if image.color().has_alpha() {
        let mut pixels = image.into_rgba8();
        for [r, g, b, a] in pixels.as_chunks_mut().0 {
            for channel in [r, g, b] {
                *channel = ((u16::from(*channel) * u16::from(*a) + 127) / 255) as u8;
            }
        }
        pixels.into()
    } else {
        image
    };
    let (width, height) = (image.width(), image.height());
    let shorter = width.min(height);
    if shorter < 2 * KEPT_SIDE {
        return image.into_rgba8();
    }
    image
        .thumbnail_exact(width * KEPT_SIDE / shorter, height * KEPT_SIDE / shorter)
        .into_rgba8()
}

fn demultiplied([r, g, b, a]: [u8; 4]) -> Color {
    let channel = |value: u8| {
        (u32::from(value) * 255)
            .checked_div(a.into())
            .map_or(0, |value| value.min(255) as u8)
    };
    Color {
        r: channel(r),
        g: channel(g),
        b: channel(b),
        a,
    }
}

/// The decoder fills the rest of a half-written JPEG with grey, so look for the end marker
/// after the first scan, which cannot hold one as data.
fn is_cut_short(jpeg: &[u8]) -> bool {
    let mut rest = &jpeg[2..];
    loop {
        match rest {
            [0xFF, 0xDA, scans @ ..] => return !scans.windows(2).any(|pair| pair == [0xFF, 0xD9]),
            [0xFF, 0xFF, ..] => rest = &rest[1..],
            [0xFF, _, high, low, ..] => {
                let length = usize::from(u16::from_be_bytes([*high, *low]));
                rest = rest.get(2 + length..).unwrap_or_default();
            }
            _ => return rest.len() < 4,
        }
    }
}

fn damaged(error: ImageError) -> Error {
    match error {
        ImageError::IoError(_) => Error::Damaged("it ends too early".into()),
        ImageError::Limits(_) => Error::TooLarge {
            what: "million pixels",
            limit: MAX_MEGAPIXELS as usize,
        },
        other => Error::Damaged(other.to_string()),
    }
}
