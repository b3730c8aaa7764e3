//! Talking to the benchmark by semihosting, which stops the processor and so costs no instructions.
//!
//! A message either way is a length of two bytes and so many more. Those to the benchmark start
//! with a letter.

use core::arch::asm;
use core::fmt::{self, Write};
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;
use core::time::Duration;

use cortex_m_semihosting::nr;
use fascia_runtime::interface::{Interface, PortError};

/// The longest message, without its length.
const LONGEST: usize = 320;

/// Whether this runs in QEMU's user mode, where another instruction calls the host.
pub static IS_PROCESS: AtomicBool = AtomicBool::new(false);

/// # Safety
///
/// The arguments must suit the operation.
unsafe fn call(mut operation: usize, arguments: [usize; 3]) -> usize {
    match IS_PROCESS.load(Relaxed) {
        true => unsafe { asm!("svc 0xAB", inout("r0") operation, in("r1") &arguments) },
        false => unsafe { asm!("bkpt 0xAB", inout("r0") operation, in("r1") &arguments) },
    }
    operation
}

/// Ends the emulator.
pub fn exit(is_success: bool) -> ! {
    const EXIT_EXTENDED: usize = 0x20;
    const APPLICATION_EXIT: usize = 0x20026;
    loop {
        // SAFETY: it takes a reason and a status.
        unsafe {
            call(
                EXIT_EXTENDED,
                [APPLICATION_EXIT, usize::from(!is_success), 0],
            )
        };
    }
}

/// The benchmark and its simulated panel.
pub struct Host {
    input: usize,
    output: usize,
    now: Duration,
    answer: [u8; LONGEST],
    unread: core::ops::Range<usize>,
}

impl Host {
    pub fn open() -> Self {
        // SAFETY: the name is a C string, and three letters long.
        let open = |mode: usize| unsafe { call(nr::OPEN, [c":tt".as_ptr() as usize, mode, 3]) };
        Self {
            input: open(nr::open::R),
            output: open(nr::open::W_TRUNC),
            now: Duration::ZERO,
            answer: [0; LONGEST],
            unread: 0..0,
        }
    }

    /// How many updates to make.
    pub fn updates(&mut self) -> u32 {
        self.send(b'U', &[]);
        self.receive();
        self.unread = 0..0;
        u32::from_le_bytes([0, 1, 2, 3].map(|index| self.answer[index]))
    }

    /// Has the panel tapped somewhere.
    pub fn tap(&mut self) {
        self.send(b'T', &[]);
    }

    /// Has the panel's power cut and restored.
    pub fn restart_panel(&mut self) {
        self.send(b'R', &[]);
    }

    /// Tells a figure.
    pub fn report(&mut self, name: &str, figure: usize) {
        self.send(b'F', &[&(figure as u32).to_le_bytes(), name.as_bytes()]);
    }

    fn send(&mut self, letter: u8, parts: &[&[u8]]) {
        let (mut message, mut end) = ([0; 2 + LONGEST], 3);
        for part in parts {
            message[end..][..part.len()].copy_from_slice(part);
            end += part.len();
        }
        let [low, high] = (end as u16 - 2).to_le_bytes();
        message[..3].copy_from_slice(&[low, high, letter]);
        // SAFETY: the message has that many bytes.
        unsafe { call(nr::WRITE, [self.output, message.as_ptr() as usize, end]) };
    }

    fn receive(&mut self) {
        let fill = |buffer: &mut [u8]| {
            let mut left = buffer.len();
            while left > 0 {
                let rest = buffer.len() - left;
                // SAFETY: the buffer has room for that many bytes.
                left = unsafe {
                    call(
                        nr::READ,
                        [self.input, buffer[rest..].as_mut_ptr() as usize, left],
                    )
                };
            }
        };
        let mut length = [0; 2];
        fill(&mut length);
        self.unread = 0..u16::from_le_bytes(length).into();
        fill(&mut self.answer[self.unread.clone()]);
    }
}

impl Interface for Host {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, PortError> {
        let bytes = &bytes[..bytes.len().min(LONGEST - 16)];
        let (seconds, nanos) = (self.now.as_secs() as u32, self.now.subsec_nanos());
        self.send(b'W', &[&seconds.to_le_bytes(), &nanos.to_le_bytes(), bytes]);
        self.receive();
        Ok(bytes.len())
    }

    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, PortError> {
        let count = buffer.len().min(self.unread.len());
        buffer[..count].copy_from_slice(&self.answer[self.unread.start..][..count]);
        self.unread.start += count;
        Ok(count)
    }

    fn advance(&mut self, now: Duration) {
        self.now = now;
    }
}

/// Text for the benchmark to print.
impl Write for Host {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for part in text.as_bytes().chunks(LONGEST - 1) {
            self.send(b'P', &[part]);
        }
        Ok(())
    }
}
