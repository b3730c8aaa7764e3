//! A simulated panel behind a TCP port on the loopback address.

use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use fascia_driver::{Error, Location, SimulatorServer};
use fascia_sim::Simulator;

use crate::real_time::{check, for_each_link, run_until};
use crate::rig::Host;

fn at(port: &str) -> Location<'_> {
    Location {
        port,
        ..Location::default()
    }
}

#[test]
fn the_model_is_detected_and_a_server_that_restarts_is_connected_to_again() {
    for_each_link(|model| {
        let panel = Arc::new(Mutex::new(Simulator::new(model)));
        let server = SimulatorServer::on_loopback(panel.clone(), 0).unwrap();
        let (transport, found) = at(server.port()).open().unwrap();
        assert_eq!((found, transport.baud()), (model, Some(model.baud)));
        let (mut host, start) = (Host::new(model, transport), Instant::now());
        check(&mut host, start, &server, 1);

        let number = server.port().rsplit(':').next().unwrap().parse().unwrap();
        drop(server);
        let server = SimulatorServer::on_loopback(panel, number).unwrap();
        host.events.clear();
        host.show(2);
        run_until(&mut host, start, |host| !host.driver.is_connected());
        assert!(matches!(
            host.statuses()[..],
            [Some(Error::Unreachable { .. })]
        ));
        run_until(&mut host, start, |host| host.driver.is_connected());
        check(&mut host, start, &server, 3);
    });
}

#[test]
fn a_bad_address_and_a_server_that_hangs_up_say_what_to_do() {
    let message = |port: &str| at(port).open().err().unwrap().to_string();
    for port in [
        "tcp://",
        "tcp://127.0.0.1",
        "tcp://:1",
        "TCP://127.0.0.1:70000",
    ] {
        assert!(message(port).contains("is not a host and a port"), "{port}");
    }
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = format!("tcp://{}", listener.local_addr().unwrap());
    std::thread::scope(|scope| {
        scope.spawn(|| drop(listener.accept()));
        assert!(message(&port).starts_with(&format!("cannot reach {port}: ")));
    });
}
