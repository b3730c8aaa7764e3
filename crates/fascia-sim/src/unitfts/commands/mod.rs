//! Runs commands. Each module holds one of the manual's groups.

mod animations;
mod arguments;
mod bars;
mod buttons;
mod files;
mod graphics;
mod groups;
mod hardware;
mod objects;
mod pictures;
mod registers;
mod styles;
mod system;
mod terminal;
mod texts;

pub use files::run_start_macro;
pub use texts::check_glyphs;

use super::refusal::{Rejection, Result, argument, unsupported};
use super::render;
use super::state::{Id, Object, ObjectKind, PanelState, SCREEN};
use super::syntax::{CommandLine, Cursor};
use crate::FaultKind;
use crate::context::DeviceContext;

/// The commands in the manual that are not simulated.
const UNSIMULATED: &str = "YPD YPI SDP SDC SDF SEP SED SEC SEK SEA SER SEM SEW SBP SBS SBA SBD \
    SBF SBO PPA TBO TSO GPP IGS IGM IPP KDB KDS KKP EMS EMD EMI EME EMC EMP EMO ECS ECD ECI ECE \
    ECP ECO ESS ESD ESI ESE ESP ESO CFP CFN CAC MRD MRP MRB MRA MRT MDT MPD MPC MPA MPT MDA MHP \
    MHB MHA MHR MDS MHS MDL MDG MFS MFJ MFM MFC MFR MFE MFD VFL VFD VFC VSP VSR VST VSC VSE VSD \
    VQS VQC VMS VMC VRO VRE VRW VRR VQR VMR VAI VAF VAD VAS VAV VAW VAP VQA VMA HRP HSP HSC HIP \
    HRA HSA HIA HRU HSU HIU HRI HSI HII HRT HST HIT HRS HSS HIS HRX HSX HIX HRY HSY HIY HRF HSF \
    HIF HRR HSR HIR HRB HSB HIB HRW HSW HIW HRV HSV HIV HRZ HSZ HIZ WTD WGC WDF WDM WDW WSA WSU \
    WSB WDY FDA FWR FWS FWY FRA FRU FRR FRS FRB FRW FRY FNF FND XCS XCI XHF";

/// A command while it runs.
struct RunningCommand<'a> {
    panel: &'a mut PanelState,
    context: &'a mut DeviceContext,
    line: &'a CommandLine,
    cursor: Cursor<'a>,
    /// Whether the last argument was of a kind that does not end by itself.
    after_number: bool,
}

/// Runs one line, and lists its faults.
pub fn run(panel: &mut PanelState, context: &mut DeviceContext, line: CommandLine) {
    if line.text.get(1) == Some(&u16::from(b'-')) && line.is_command() {
        return;
    }
    let mut command = RunningCommand {
        panel,
        context,
        line: &line,
        cursor: Cursor::new(line.text.get(4..).unwrap_or_default()),
        after_number: false,
    };
    let outcome = command.execute();
    command.note(outcome);
}

impl PanelState {
    /// Lists a fault, and keeps it as the panel's last error if the panel would have one.
    pub fn report(&mut self, context: &mut DeviceContext, command: String, refusal: Rejection) {
        if refusal.kind != FaultKind::Unsupported {
            self.error = Some(format!("{command}: {}", refusal.cause));
        }
        context.fault(refusal.kind, command, refusal.cause);
    }
}

impl RunningCommand<'_> {
    fn execute(&mut self) -> Result {
        if !self.line.is_command() {
            return self.stray_text();
        }
        self.line.error.clone().map_or(Ok(()), Err)?;
        let code = self.line.code().unwrap_or_default();
        let code = str::from_utf8(&code).unwrap_or_default();
        let group = code.as_bytes().first().copied().unwrap_or_default();
        if b"ACGIOPSTY".contains(&group) {
            self.context.changed();
        }
        match group {
            b'A' => self.animation_command(code),
            b'C' => self.style_command(code),
            b'F' | b'M' => self.file_command(code),
            b'G' => self.graphic_command(code),
            b'H' => self.hardware_command(code),
            b'I' => self.bar_command(code),
            b'O' => self.object_command(code),
            b'P' => self.picture_command(code),
            b'S' => self.text_command(code),
            b'T' => self.button_command(code),
            b'V' => self.register_command(code),
            b'X' => self.system_command(code),
            b'Y' => self.terminal_command(code),
            _ => Err(unknown(code)),
        }?;
        match self.has_more() {
            true => Err(argument("too many arguments")),
            false => Ok(()),
        }
    }

    /// Lists a fault that does not end the command.
    fn note(&mut self, outcome: Result) {
        if let Err(refusal) = outcome {
            self.panel
                .report(self.context, self.line.excerpt(), refusal);
        }
    }

    /// Places an object whose position is on the screen, in place of any with its id.
    /// With id 0 it is drawn on the background.
    fn place(&mut self, id: Id, mut object: Object) -> Result {
        if id == SCREEN {
            if !matches!(
                object.kind,
                ObjectKind::Shape(..) | ObjectKind::Label(_) | ObjectKind::Picture(..)
            ) {
                return Err(argument("only a simple object can have the id 0"));
            }
            render::onto_background(self.panel, |painter| painter.object(&object));
            return Ok(());
        }
        let mut layer = None;
        if let Some(old) = self.panel.objects.find(id) {
            let quirks = self.panel.quirks();
            if quirks.replacing_keeps_group {
                object.parent = old.parent;
                object.pose.position = self.panel.localize(old.parent, object.pose.position);
            }
            if quirks.replacing_keeps_layer && object.parent == old.parent {
                layer = Some(self.panel.objects.layer(id)?);
            }
            self.panel.objects.remove(&[id]);
        }
        self.panel.grabbed.take_if(|grabbed| *grabbed == id);
        object.styles = self.panel.styles_to_keep();
        self.panel.objects.insert(id, object, layer)
    }
}

/// The refusal of a code that no module runs.
fn unknown(code: &str) -> Rejection {
    if UNSIMULATED.split(' ').any(|known| known == code) {
        return unsupported("this command");
    }
    Rejection::new(FaultKind::UnknownCommand, "the manual has no such command")
}

fn wrong_kind(id: Id, wanted: &str) -> Rejection {
    argument(format!("object {id} is not {wanted}"))
}
