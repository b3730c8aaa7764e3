//! From a model to its link, and from a panel's answer to its model.

use fascia_panel::{Assumption, Family, Framing, MODELS, Model, Profile};
use fascia_portable::prelude::*;
use fascia_wire::{LinkConfig, Reply, longest_payload};

use crate::{Error, Interface, Wiring};

/// What version strings hold in place of a model's name. The PLUG's manual has both spellings.
const OTHER_SPELLINGS: [(&str, &str); 3] = [
    ("plug128", "plugl128"),
    ("plug102", "plugs102"),
    ("kit320", "kit320f"),
];

/// How a link treats its panel.
#[derive(Clone, Copy)]
pub(crate) enum Access {
    /// It marks the panel's settings, to notice a restart.
    Owner(Profile),
    /// It changes no setting.
    Guest,
}

pub(crate) fn link_config(
    model: &Model,
    baud: Option<u32>,
    wiring: Wiring,
    access: Access,
) -> LinkConfig {
    let doubts = |assumption| matches!(access, Access::Owner(it) if it.doubts(assumption));
    LinkConfig {
        family: model.family,
        max_payload: longest_payload(model.max_payload),
        baud,
        is_clocked: wiring != Wiring::Serial,
        is_guest: matches!(access, Access::Guest),
        avoids_zeros: doubts(Assumption::ZerosBetweenPackets),
        distrusts_settings: doubts(Assumption::RestartClearsSettings),
    }
}

/// The model that answers a greeting like this. Of two that answer alike, the default one.
pub(crate) fn recognise(replies: &[Reply]) -> Option<&'static Model> {
    replies.iter().find_map(|reply| match reply {
        Reply::Version(version) => {
            let letters = version.bytes().filter(|&byte| byte != b' ');
            let letters: Vec<u8> = letters.map(|byte| byte.to_ascii_lowercase()).collect();
            let holds = |name: &str| letters.windows(name.len()).any(|it| it == name.as_bytes());
            let other = OTHER_SPELLINGS.iter().find(|other| holds(other.0));
            let mut models = MODELS.iter().filter(|it| it.family != Family::UniTfts);
            models.find(|model| holds(model.name) || other.is_some_and(|it| it.1 == model.name))
        }
        &Reply::Display { width, height, .. } => {
            let size = (width.max(height), width.min(height));
            core::iter::once(Model::default_model())
                .chain(&MODELS)
                .find(|model| {
                    model.family == Family::UniTfts && size == (model.width, model.height)
                })
        }
        _ => None,
    })
}

/// A model of the family that has this USB id.
#[cfg(feature = "std")]
pub(crate) fn by_usb_id(id: (u16, u16)) -> Option<&'static Model> {
    MODELS.iter().find(|model| model.usb_id == Some(id))
}

/// Fails unless a panel that answers commands without packets is one that should.
pub(crate) fn check_unframed(
    interface: &(impl Interface + ?Sized),
    found: &'static Model,
) -> Result<&'static Model, Error> {
    match found.framing {
        Framing::None => Ok(found),
        _ => Err(Error::ProtocolOff {
            port: interface.name(),
            model: found.name,
        }),
    }
}

/// Fails if the panel that was found cannot stand for the one expected.
pub(crate) fn check(
    interface: &(impl Interface + ?Sized),
    expected: &'static Model,
    found: Option<&'static Model>,
) -> Result<(), Error> {
    let kind = |model: &Model| (model.family, model.width, model.height);
    match found {
        Some(found) if kind(found) != kind(expected) => Err(Error::WrongModel {
            port: interface.name(),
            expected: expected.name,
            found: found.name,
        }),
        _ => Ok(()),
    }
}

/// A greeting's answer, for a person.
pub(crate) fn describe(replies: &[Reply]) -> String {
    match replies.first() {
        Some(Reply::Version(version)) => version.clone(),
        Some(Reply::Display { width, height, .. }) => format!("{width}x{height} pixels"),
        _ => "no version".into(),
    }
}
