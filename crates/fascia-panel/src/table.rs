//! The models. A compiled layout names its model by its place here, so new rows go last.

use crate::{Colors, Family, Framing, Model};

/// Every model that Fascia drives.
pub static MODELS: [Model; 16] = [
    unitfts("unitfts020", "EA uniTFTs020-ATC", 320, 240),
    unitfts("unitfts028", "EA uniTFTs028-ATC", 320, 240),
    unitfts("unitfts035", "EA uniTFTs035-ATC", 480, 320),
    unitfts("unitfts043", "EA uniTFTs043-ATC", 480, 272),
    EDIP128,
    Model {
        name: "elabel20",
        order_code: "EA eLABEL20-A",
        family: Family::Elabel,
        width: 172,
        height: 72,
        colors: Colors::Grey4,
        framing: Framing::Small,
        max_payload: 255,
        touch_areas: 0,
        baud: 38_400,
        usb_id: None,
        most_turns: 1,
    },
    plug("plugl128", "EA PLUGL128-6", 128),
    plug("plugs102", "EA PLUGS102-6", 102),
    Model {
        name: "kit320f",
        order_code: "EA KIT320F-8",
        family: Family::Kit,
        width: 320,
        height: 240,
        colors: Colors::Palette16,
        framing: Framing::None,
        max_payload: 128,
        touch_areas: 80,
        baud: 9600,
        usb_id: None,
        most_turns: 0,
    },
    Model {
        name: "edip160",
        order_code: "EA eDIP160-7",
        width: 160,
        height: 104,
        ..EDIP128
    },
    Model {
        name: "edip240",
        order_code: "EA eDIP240-7",
        family: Family::Edip240,
        width: 240,
        height: 128,
        max_payload: 64,
        touch_areas: 60,
        most_turns: 0,
        ..EDIP128
    },
    Model {
        name: "edip320",
        order_code: "EA eDIP320-8",
        family: Family::Edip320,
        width: 320,
        height: 240,
        max_payload: 128,
        most_turns: 0,
        ..EDIP128
    },
    ediptft("ediptft32", "EA eDIPTFT32-A", 320, 240),
    Model {
        most_turns: 3,
        ..ediptft("ediptft43", "EA eDIPTFT43-A", 480, 272)
    },
    ediptft("ediptft57", "EA eDIPTFT57-A", 640, 480),
    ediptft("ediptft70", "EA eDIPTFT70-A", 800, 480),
];

const EDIP128: Model = Model {
    name: "edip128",
    order_code: "EA eDIP128-6",
    family: Family::Edip,
    width: 128,
    height: 64,
    colors: Colors::Mono,
    framing: Framing::Small,
    max_payload: 255,
    touch_areas: 40,
    baud: 115_200,
    usb_id: None,
    most_turns: 3,
};

const fn ediptft(name: &'static str, order_code: &'static str, width: u16, height: u16) -> Model {
    Model {
        name,
        order_code,
        family: Family::EdipTft,
        width,
        height,
        colors: Colors::Palette32,
        most_turns: 0,
        ..EDIP128
    }
}

const fn unitfts(name: &'static str, order_code: &'static str, width: u16, height: u16) -> Model {
    Model {
        name,
        order_code,
        family: Family::UniTfts,
        width,
        height,
        colors: Colors::True,
        framing: Framing::Short,
        max_payload: 2042,
        // Any object can take touches, so the limit is that of object ids.
        touch_areas: 32_766,
        baud: 115_200,
        usb_id: Some((0x2DA9, 0x2454)),
        most_turns: 3,
    }
}

const fn plug(name: &'static str, order_code: &'static str, width: u16) -> Model {
    Model {
        name,
        order_code,
        family: Family::Plug,
        width,
        height: 64,
        colors: Colors::Mono,
        framing: Framing::Small,
        max_payload: 128,
        touch_areas: 40,
        baud: 115_200,
        usb_id: Some((0x2DA9, 0x0CE4)),
        most_turns: 3,
    }
}
