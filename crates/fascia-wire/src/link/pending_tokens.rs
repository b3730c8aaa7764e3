//! The tokens that the panel has yet to echo.
//!
//! Packets have no sequence numbers. A token is the link's stand-in: a command that makes the
//! panel put a letter in its send buffer. Commands run in order, so once a token is back, every
//! earlier one either is back too or never ran.

/// How many different tokens there are.
const TOKENS: u8 = 26;

/// What a token's absence means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TokenRole {
    /// It followed commands that the panel acknowledged. If it is missing, they were harmed.
    Receipt,
    /// It followed commands that may not have run, and tells whether they did.
    Question,
    /// It went alone and was acknowledged. If it is missing, half a command swallowed it.
    Fence,
    /// It went alone and may not have arrived.
    Lone,
}

/// Tokens go out in order, so the pending ones are the last `count` before `upcoming`.
#[derive(Debug, Default)]
pub(super) struct PendingTokens {
    upcoming: u8,
    count: u8,
    /// The role of the latest token.
    last: Option<TokenRole>,
    /// A bit for each token: whether it is a receipt, and whether it is a question.
    receipts: u32,
    questions: u32,
    /// A bit for each token that nobody waits for any more, but that may still come.
    forgiven: u32,
    answered: bool,
}

impl PendingTokens {
    /// The token to send next.
    pub fn upcoming(&self) -> u8 {
        self.upcoming
    }

    pub fn expect(&mut self, role: TokenRole) {
        let bit = 1 << self.upcoming;
        let mark = |bits: u32, wanted| {
            if role == wanted {
                bits | bit
            } else {
                bits & !bit
            }
        };
        self.receipts = mark(self.receipts, TokenRole::Receipt);
        self.questions = mark(self.questions, TokenRole::Question);
        self.answered &= role != TokenRole::Question;
        self.last = Some(role);
        self.count = (self.count + 1).min(TOKENS - 2);
        self.upcoming = (self.upcoming + 1) % TOKENS;
    }

    /// Takes an echo. False if it shows that commands were lost, harmed or run twice.
    pub fn heard(&mut self, token: u8) -> bool {
        let (bit, before) = (1 << token, self.pending());
        if before & bit == 0 {
            return self.forgiven & bit != 0;
        }
        self.forgiven = 0;
        self.answered |= self.questions & bit != 0;
        self.count = (self.upcoming + TOKENS - 1 - token) % TOKENS;
        let skipped = before & !self.pending() & !bit;
        skipped & self.receipts == 0
    }

    /// Whether the last question came back.
    pub fn answered(&self) -> bool {
        self.answered
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Whether the panel is so far behind that commands must wait.
    pub fn is_full(&self) -> bool {
        self.count >= TOKENS / 2
    }

    pub fn last(&self) -> Option<TokenRole> {
        self.last.filter(|_| !self.is_empty())
    }

    /// Stops waiting for any token.
    pub fn forgive(&mut self) {
        self.forgiven = self.pending();
        self.count = 0;
    }

    /// A bit for each pending token.
    fn pending(&self) -> u32 {
        let token = |age| (self.upcoming + TOKENS - age) % TOKENS;
        (0..self.count).fold(0, |bits, age| bits | 1 << token(age + 1))
    }
}
