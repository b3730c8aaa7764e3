//! What is measured.

use std::error::Error;
use std::path::Path;

use fascia::testing::Script;
use fascia::{Layout, Panel};
use fascia_bench::{Breakdown, Method, Tally, TrafficReport};

use crate::scripts;

/// A name, a layout, what makes its script, and the panels that it runs on.
type Workload = (&'static str, &'static str, fn() -> String, &'static [Panel]);

const THERMOSTAT: &str = "layouts/thermostat.ron";
const BOTH_DIALECTS: &[Panel] = &[Panel::UNITFTS028, Panel::EDIP128];

/// The product screens in `benches/workloads`, each with a script file.
const PRODUCTS: [(&str, Panel); 6] = [
    ("coffee", Panel::UNITFTS043),
    ("counter", Panel::UNITFTS028),
    ("counter", Panel::KIT320F),
    ("compressor", Panel::UNITFTS035),
    ("trend", Panel::UNITFTS035),
    ("setup", Panel::UNITFTS043),
];

/// The workloads whose steps are made here.
#[rustfmt::skip]
const WORKLOADS: [Workload; 8] = [
    ("screens", THERMOSTAT, scripts::screens, BOTH_DIALECTS),
    ("themes", THERMOSTAT, scripts::themes, &[Panel::UNITFTS028, Panel::KIT320F]),
    ("animation", "benches/workloads/animation.ron", scripts::animation, BOTH_DIALECTS),
    ("chart", "benches/workloads/chart.ron", scripts::chart, BOTH_DIALECTS),
    ("shelf label", "layouts/shelf-label.ron", scripts::prices, &[Panel::ELABEL20]),
    ("machine", "layouts/machine.ron", scripts::machine, &[Panel::KIT320F]),
    ("pump", "benches/workloads/pump.ron", scripts::pump, &[Panel::EDIP240]),
    ("charger", "benches/workloads/charger.ron", scripts::charger, &[Panel::EDIPTFT32]),
];

/// One workload's figures on one panel.
pub struct Outcome {
    pub name: String,
    pub report: TrafficReport,
    pub recorded: Option<Recorded>,
}

/// The steady-state bytes that `baselines.tsv` has for a workload.
#[derive(Clone, Copy)]
pub struct Recorded {
    pub resend: usize,
    pub careful: usize,
    pub target: usize,
}

impl Outcome {
    /// The steady state of `method`, if it is defined.
    pub fn steady(&self, method: Method) -> Option<Tally> {
        Some(self.report.cost(method)?.steady)
    }

    /// The steady-state bytes of `method` as a share of the toolkit's.
    pub fn share(&self, method: Method) -> Option<f64> {
        self.report.share(method, Method::Bitmaps)
    }

    pub fn breakdown(&self) -> &Breakdown {
        self.report.breakdown.as_ref().expect("it was analysed")
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn measure_all() -> Result<Vec<Outcome>, Box<dyn Error>> {
    let mut outcomes = Vec::new();
    let folder = root().join("benches/workloads");
    let from_files = |name: &str, panel: Panel| {
        let layout = Layout::load(folder.join(format!("{name}.ron")))?;
        let script = Script::load(folder.join(format!("{name}.script.ron")))?;
        measure(name, &layout, &script, panel)
    };
    for (name, panel) in PRODUCTS {
        outcomes.push(from_files(name, panel)?);
    }
    let baselines = std::fs::read_to_string(folder.join("baselines.tsv"))?;
    for line in baselines.lines().skip(1) {
        let [name, panel, _, resend, careful, target] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            return Err(format!("baselines.tsv: not six columns: {line}").into());
        };
        let mut outcome = from_files(name, panel.parse()?)?;
        outcome.recorded = Some(Recorded {
            resend: resend.parse()?,
            careful: careful.parse()?,
            target: target.parse()?,
        });
        outcomes.push(outcome);
    }
    for (name, layout, steps, panels) in WORKLOADS {
        let layout = Layout::load(root().join(layout))?;
        let script = Script::parse(&format!("[{}]", steps()))?;
        for &panel in panels {
            outcomes.push(measure(name, &layout, &script, panel)?);
        }
    }
    Ok(outcomes)
}

fn measure(name: &str, layout: &Layout, script: &Script, panel: Panel) -> fascia::Result<Outcome> {
    eprintln!("{name} on the {panel}");
    let report = fascia_bench::analyze(layout, script, &panel.into())?;
    assert_eq!(report.troubles, []);
    Ok(Outcome {
        name: name.into(),
        report,
        recorded: None,
    })
}
