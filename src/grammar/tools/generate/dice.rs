//! Where a sentence's decisions come from.

use fastrand::Rng;

pub(super) struct Dice {
    pub random: Rng,
    /// Set when sentences are enumerated rather than drawn at random. It holds each decision of the current
    /// sentence, with the number of options that the decision had.
    odometer: Option<Vec<(usize, usize)>>,
    read: usize,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self {
            random: Rng::with_seed(seed),
            odometer: None,
            read: 0,
        }
    }

    pub fn is_counting(&self) -> bool {
        self.odometer.is_some()
    }

    /// Goes to the first or the next combination of decisions, if there is one.
    pub fn count_on(&mut self) -> bool {
        let read = std::mem::take(&mut self.read);
        let Some(digits) = &mut self.odometer else {
            return self.odometer.replace(Vec::new()).is_none();
        };
        digits.truncate(read);
        while digits.pop_if(|(digit, ways)| *digit + 1 >= *ways).is_some() {}
        digits.last_mut().map(|(digit, _)| *digit += 1).is_some()
    }

    /// A number below `ways`. It is the same on every platform.
    pub fn below(&mut self, ways: usize) -> usize {
        let Some(digits) = &mut self.odometer else {
            return self.random.u64(..ways as u64) as usize;
        };
        if self.read == digits.len() {
            digits.push((0, ways));
        }
        self.read += 1;
        digits[self.read - 1].0
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        if self.is_counting() {
            self.below(2) == 1
        } else {
            self.below(100) < percent
        }
    }

    pub fn one_of<T: Copy>(&mut self, options: &[T]) -> Option<T> {
        (!options.is_empty()).then(|| options[self.below(options.len())])
    }

    pub fn weighted<T: Copy>(&mut self, options: &[T], weight: impl Fn(T) -> usize) -> Option<T> {
        if self.is_counting() || options.is_empty() {
            return self.one_of(options);
        }
        let mut left = self.below(options.iter().map(|&option| weight(option)).sum());
        options.iter().copied().find(|&option| {
            left.checked_sub(weight(option))
                .map(|rest| left = rest)
                .is_none()
        })
    }
}
