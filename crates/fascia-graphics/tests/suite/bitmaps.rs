use std::io::Cursor;

use fascia_display::{Color, Picture, Rect, Shape};
use fascia_graphics::{Artwork, Error, Fit, Placement, Tint};
use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};

const FORMATS: [ImageFormat; 5] = [
    ImageFormat::WebP,
    ImageFormat::Png,
    ImageFormat::Jpeg,
    ImageFormat::Bmp,
    ImageFormat::Gif,
];
const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

/// A file of 32x16 pixels with one colour in each half.
fn halves(format: ImageFormat, left: [u8; 4], right: [u8; 4]) -> Vec<u8> {
    let image = DynamicImage::from(RgbaImage::from_fn(32, 16, |x, _| {
        Rgba(if x < 16 { left } else { right })
    }));
    let image = if format == ImageFormat::Png {
        image
    } else {
        image.into_rgb8().into()
    };
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn place(artwork: &Artwork, width: u16, height: u16, fit: Fit, tint: Tint) -> (Rect, Picture) {
    match artwork
        .shapes(Placement {
            width,
            height,
            fit,
            dither: false,
            tint,
            radius: 0,
        })
        .pop()
    {
        Some((rect, Shape::Picture(picture))) => (rect, picture),
        other => panic!("{other:?}"),
    }
}

fn draw(file: &[u8], width: u16, height: u16, fit: Fit) -> (Rect, Picture) {
    place(
        &Artwork::decode(file).unwrap(),
        width,
        height,
        fit,
        Tint::Current(Color::WHITE),
    )
}

#[test]
fn every_format_decodes() {
    for format in FORMATS {
        let (_, picture) = draw(&halves(format, RED, BLUE), 32, 16, Fit::Contain);
        let (left, right) = (picture.at(2), picture.at(29));
        assert!(
            left.r > 240 && left.b < 15 && right.b > 240 && right.r < 15,
            "{format:?}"
        );
    }
}

#[test]
fn fits_fill_the_box_in_their_own_ways() {
    let file = halves(ImageFormat::Png, RED, BLUE);
    assert_eq!(draw(&file, 20, 20, Fit::Contain).0, Rect::new(0, 5, 20, 10));
    assert_eq!(draw(&file, 20, 20, Fit::Stretch).0, Rect::new(0, 0, 20, 20));
    let (rect, cover) = draw(&file, 2, 16, Fit::Cover);
    assert_eq!(rect, Rect::new(0, 0, 2, 16));
    assert_eq!(
        [cover.at(0), cover.at(1)],
        [Color::rgb(255, 0, 0), Color::rgb(0, 0, 255)]
    );
    assert_eq!(draw(&file, 1, 1, Fit::Contain).0, Rect::new(0, 0, 1, 1));
}

#[test]
fn transparent_pixels_lend_no_colour() {
    let (_, picture) = draw(
        &halves(ImageFormat::Png, RED, [0, 255, 0, 0]),
        5,
        3,
        Fit::Stretch,
    );
    let edge = picture.at(2);
    assert!((edge.r, edge.g) == (255, 0) && edge.a == 128, "{edge:?}");
}

#[test]
fn an_icon_keeps_only_its_shape() {
    let icon = Artwork::decode(&halves(ImageFormat::Png, RED, [0; 4])).unwrap();
    let (_, picture) = place(&icon, 32, 16, Fit::Contain, Tint::Icon(Color::WHITE));
    assert_eq!((picture.at(0), picture.at(31).a), (Color::WHITE, 0));
}

#[test]
fn a_photo_is_turned_upright() {
    let jpeg = halves(ImageFormat::Jpeg, RED, BLUE);
    let exif = b"\xFF\xE1\x00\x22Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let turned = Artwork::decode(&[&jpeg[..2], exif, &jpeg[2..]].concat()).unwrap();
    assert_eq!(turned.size(), [16.0, 32.0]);
}

#[test]
fn half_a_file_is_damaged() {
    for format in FORMATS {
        let file = halves(format, RED, BLUE);
        for length in [file.len() / 2, file.len() - 20] {
            let error = Artwork::decode(&file[..length]).err();
            assert!(
                matches!(error, Some(Error::Damaged(_))),
                "{format:?} {length}: {error:?}"
            );
        }
    }
    assert_eq!(Artwork::decode(b"").err(), Some(Error::NotAPicture));
}

#[test]
fn a_huge_picture_is_refused_by_its_header() {
    let mut file = halves(ImageFormat::Gif, RED, BLUE);
    file[6..10].copy_from_slice(&[0x60, 0xEA, 0x60, 0xEA]);
    let message = Artwork::decode(&file).err().unwrap().to_string();
    assert_eq!(
        message,
        "it is 60000x60000 pixels, and the limit is 8192 a side and 25 million in all"
    );
}

#[test]
fn damaged_files_are_refused_or_stay_in_their_box() {
    let files = FORMATS.map(|format| halves(format, RED, BLUE));
    for mut random in crate::seeds(200) {
        let file = crate::damaged(&files[random.usize(..5)], usize::MAX, &mut random);
        if let Ok(artwork) = Artwork::decode(&file) {
            let (rect, _) = place(&artwork, 9, 7, Fit::Cover, Tint::Current(Color::WHITE));
            assert!(Rect::new(0, 0, 9, 7).covers(rect));
        }
    }
}

/// A grey JPEG whose left half is black and whose right half is white.
fn large_jpeg(width: u16, height: u16) -> Vec<u8> {
    let mut file = vec![0xFF, 0xD8];
    let mut segment = |marker: u8, body: &[u8]| {
        file.extend([0xFF, marker]);
        file.extend((body.len() as u16 + 2).to_be_bytes());
        file.extend(body);
    };
    let ([w0, w1], [h0, h1]) = (width.to_be_bytes(), height.to_be_bytes());
    segment(0xDB, &[&[0][..], &[255; 64]].concat());
    segment(0xC0, &[8, h0, h1, w0, w1, 1, 1, 0x11, 0]);
    // Brightness: 0 keeps it, 10 changes it by 4 to 7 and 110 by 8 to 15. Then 0 ends the block.
    segment(0xC4, &[&[0x00, 1, 1, 1][..], &[0; 13], &[0, 3, 4]].concat());
    segment(0xC4, &[&[0x10, 1][..], &[0; 15], &[0]].concat());
    segment(0xDA, &[1, 1, 0, 0, 63, 0]);
    let rest = "00".repeat(usize::from(width) / 16 - 1);
    let (to_black, to_white) = ("11001110", "11010000");
    let row = |start: &str| format!("{start}{rest}{to_white}{rest}");
    let bits = row("100110") + &row(to_black).repeat(usize::from(height) / 8 - 1) + "0000000";
    let bytes = bits.as_bytes().chunks_exact(8);
    file.extend(bytes.map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit & 1)));
    file.extend([0xFF, 0xD9]);
    file
}

#[test]
fn a_photo_of_26_or_48_megapixels_is_scaled_down() {
    for (width, height) in [(6240, 4160), (8000, 6000)] {
        let artwork = Artwork::decode(&large_jpeg(width, height)).unwrap();
        assert_eq!(artwork.size(), [width, height].map(f64::from));
        assert!(artwork.memory() < 8_000_000);
        let (_, picture) = place(&artwork, 8, 1, Fit::Stretch, Tint::Current(Color::WHITE));
        assert_eq!([1, 6].map(|x| picture.at(x).g / 16), [0, 15]);
    }
    let mut file = large_jpeg(32, 8);
    file[76..80].copy_from_slice(&[0x50, 0, 0x50, 0]);
    assert!(matches!(
        Artwork::decode(&file),
        Err(Error::TooManyPixels {
            megapixels: 210,
            ..
        })
    ));
}
