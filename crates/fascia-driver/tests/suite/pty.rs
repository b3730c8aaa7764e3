//! The real serial port code, on pseudo-terminals and the real clock.

use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use fascia_driver::{Error, Location, SerialTransport, SimulatorServer, Transport};
use fascia_panel::Model;
use fascia_sim::Simulator;

use crate::real_time::{check, for_each_link, run_until};
use crate::rig::Host;

fn serve(model: &'static Model) -> SimulatorServer {
    SimulatorServer::on_pty(Arc::new(Mutex::new(Simulator::new(model)))).unwrap()
}

#[test]
fn clients_come_and_go_and_detect_the_model() {
    for_each_link(|model| {
        let far_end = serve(model);
        for (value, named) in [(1, Some(model)), (2, None)] {
            let location = Location {
                port: far_end.port(),
                model: named,
                ..Location::default()
            };
            let (transport, found) = location.open().unwrap();
            assert_eq!(found, model);
            check(
                &mut Host::new(model, transport),
                Instant::now(),
                &far_end,
                value,
            );
            if named.is_some() {
                assert_eq!(far_end.simulator().lock().unwrap().faults(), []);
            }
        }
    });
}

#[test]
fn an_unplugged_port_is_reopened_when_it_returns() {
    for_each_link(|model| {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("panel");
        let plug = |panel: &Arc<Mutex<Simulator>>, path: &Path| {
            let far_end = SimulatorServer::on_pty(Arc::clone(panel)).unwrap();
            std::os::unix::fs::symlink(far_end.port(), path).unwrap();
            far_end
        };
        let panel = Arc::new(Mutex::new(Simulator::new(model)));
        let mut far_end = plug(&panel, &path);
        let transport = SerialTransport::open(path.to_str().unwrap(), model.baud).unwrap();
        let (mut host, start) = (Host::new(model, transport), Instant::now());
        check(&mut host, start, &far_end, 1);

        for (value, loses_power) in [(2, true), (3, false)] {
            // The link goes first: another test's terminal may soon get the same number.
            std::fs::remove_file(&path).unwrap();
            drop(far_end);
            host.events.clear();
            host.show(value + 100);
            run_until(&mut host, start, |host| !host.driver.is_connected());
            assert!(matches!(host.statuses()[..], [Some(Error::Port { .. })]));
            host.step(start.elapsed());
            if loses_power {
                panel.lock().unwrap().restart();
            }
            far_end = plug(&panel, &path);
            run_until(&mut host, start, |host| host.driver.is_connected());
            check(&mut host, start, &far_end, value);
        }
    });
}

#[test]
fn a_port_that_cannot_be_opened_says_what_to_do() {
    let message = |path: &str, baud| SerialTransport::open(path, baud).unwrap_err().to_string();
    let far_end = serve(Model::default_model());
    let holder = SerialTransport::open(far_end.port(), 9600).unwrap();
    assert!(message(far_end.port(), 9600).contains("is busy: another program has it open; close"));
    drop(holder);
    assert!(message(far_end.port(), 0).contains("cannot run at 0 baud"));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("panel");
    let missing = message(path.to_str().unwrap(), 9600);
    assert!(missing.starts_with("there is no serial port "), "{missing}");
    assert!(
        fascia_driver::ports()
            .iter()
            .all(|port| missing.contains(&port.path))
    );
    std::fs::write(&path, "").unwrap();
    assert!(message(path.to_str().unwrap(), 9600).contains("is not a serial port"));
}

#[test]
fn a_far_end_that_reads_nothing_does_not_block_the_writer() {
    let far_end = serve(Model::default_model());
    let mut transport = SerialTransport::open(far_end.port(), 115_200).unwrap();
    let _stalled = far_end.simulator().lock().unwrap();
    assert!((0..10_000).any(|_| transport.write(&[0; 2047]).unwrap() == 0));
}

#[test]
#[ignore = "prints figures"]
#[cfg(target_os = "linux")]
fn print_idle_cpu() {
    let nanoseconds = || -> f64 {
        let figures = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap();
        figures.split(' ').next().unwrap().parse().unwrap()
    };
    for_each_link(|model| {
        let far_end = serve(model);
        let transport = SerialTransport::open(far_end.port(), model.baud).unwrap();
        let (mut host, start) = (Host::new(model, transport), Instant::now());
        run_until(&mut host, start, Host::is_idle);
        let (before, end) = (nanoseconds(), Instant::now() + crate::rig::millis(10_000));
        run_until(&mut host, start, |_| Instant::now() >= end);
        println!(
            "{}: {:.2}% of a core",
            model.name,
            (nanoseconds() - before) / 1e8
        );
    });
}
