//! Many shelf labels on one RS-485 port, served from one thread.
//!
//! Give it the port of labels with the addresses 10 and up. Without one, they are simulated.

use std::time::{Duration, Instant};

use fascia::transport::{Bus, SerialTransport};
use fascia::{App, Event, Layout, Panel};

const PANEL: Panel = Panel::ELABEL20;
/// Address 7 listens from power-on, so the labels start above it.
const FIRST_ADDRESS: u8 = 10;
const PRODUCTS: [(&str, f64); 4] = [
    ("Arabica beans", 7.49),
    ("Green tea", 3.29),
    ("Oat flakes", 1.19),
    ("Forest honey", 5.99),
];

fn main() -> fascia::Result<()> {
    let files = fascia::embed!["layouts/shelf-label.ron", "layouts/assets/leaf.svg"];
    let layout = Layout::embedded("layouts/shelf-label.ron", files)?;
    let bus = match std::env::args().nth(1) {
        Some(port) => Some(Bus::new(Box::new(SerialTransport::open(
            &port,
            PANEL.baud(),
        )?))),
        None => None,
    };

    let mut labels = Vec::new();
    for (address, (name, price)) in (FIRST_ADDRESS..).zip(PRODUCTS) {
        let mut label = match &bus {
            Some(bus) => App::with_transport(layout.clone(), PANEL, bus.panel(address)?)?,
            None => App::new(layout.clone(), PANEL)?,
        };
        label.set("name", name)?;
        set_price(&mut label, price)?;
        labels.push(label);
    }

    let mut last_sale = Instant::now();
    loop {
        for (index, event) in App::wait_any(&mut labels, Duration::from_secs(1)) {
            let name = PRODUCTS[index].0;
            match event {
                Event::Connected => println!("{name}: connected"),
                Event::Disconnected { reason, .. } => println!("{name}: {reason}"),
                _ => {}
            }
        }
        if last_sale.elapsed() > Duration::from_secs(60) {
            last_sale = Instant::now();
            for label in &mut labels {
                set_price(label, label.get::<f64>("price")? * 0.99)?;
            }
        }
    }
}

fn set_price(label: &mut App, price: f64) -> fascia::Result<()> {
    label.set("price", price)?;
    label.set("per_kilo", price * 2.0)
}
