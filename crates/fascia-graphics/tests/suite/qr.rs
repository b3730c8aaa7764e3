use fascia_display::Color;
use fascia_graphics::QrCode;

#[test]
fn another_decoder_reads_the_text_back() {
    for (text, side) in [
        ("https://example.com/p/4711", 70),
        ("Größe 12 €", 100),
        ("WIFI:T:WPA;S:lab;P:secret;;", 131),
    ] {
        let picture = QrCode::new(text, 4)
            .unwrap()
            .picture(side, Color::BLACK, Color::WHITE)
            .unwrap();
        let side = usize::from(side);
        let mut image = rqrr::PreparedImage::prepare_from_greyscale(side, side, |x, y| {
            picture.at(y * side + x).r
        });
        assert_eq!(image.detect_grids()[0].decode().unwrap().1, text);
    }
}

#[test]
fn modules_are_whole_pixels_inside_the_quiet_zone() {
    let code = QrCode::new("1", 4).unwrap();
    assert_eq!(code.modules(), 29);
    assert_eq!(code.picture(28, Color::BLACK, Color::WHITE), None);
    let picture = code.picture(61, Color::BLACK, Color::WHITE).unwrap();
    let first_dark = picture
        .colors()
        .position(|pixel| pixel == Color::BLACK)
        .unwrap();
    let pixels = Vec::from_iter(picture.colors());
    let finder = pixels[first_dark..]
        .iter()
        .take_while(|&&pixel| pixel == Color::BLACK);
    assert_eq!(
        (first_dark % 61, first_dark / 61, finder.count()),
        (9, 9, 14)
    );
}

#[test]
fn too_long_a_text_is_refused() {
    assert!(QrCode::new(&"x".repeat(2953), 4).is_ok());
    assert_eq!(
        QrCode::new(&"x".repeat(2954), 4).err().unwrap().to_string(),
        "it has more than 2953 bytes"
    );
}
