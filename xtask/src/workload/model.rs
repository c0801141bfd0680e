//! Which file of a workload uses which, and what each computes, worked out with no compiler.

const FILES: u32 = 10;
const LAYER: u32 = 5;
const MODULUS: u32 = 9973;

/// The letter that ends the names in each block of a file, and the input of its total.
pub(super) const BLOCKS: [(char, u32); 3] = [('a', 7), ('b', 20), ('c', 33)];

/// One source file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Unit {
    pub package: u32,
    pub file: u32,
}

impl Unit {
    pub(super) const FIRST: Self = Self { package: 0, file: 0 };

    pub(super) fn all_of(package: u32) -> impl Iterator<Item = Self> {
        (0..FILES).map(move |file| Self { package, file })
    }

    pub(super) fn last_of(package: u32) -> Self {
        Self { package, file: FILES - 1 }
    }

    pub(super) fn previous(self) -> Option<Self> {
        Some(Self { file: self.file.checked_sub(1)?, ..self })
    }

    pub(super) fn module(self) -> String {
        format!("P{:03}F{}", self.package, self.file)
    }

    pub(crate) fn salt(self) -> u32 {
        1000 + self.package * FILES + self.file
    }

    pub(super) fn edited_salt(self, first_salt: u32) -> u32 {
        if self == Self::FIRST { first_salt } else { self.salt() }
    }

    /// `j`, `k` and `m` in the templates, which make each block different.
    pub(super) fn constants(self, block: u32) -> [u32; 3] {
        let seed = self.salt() * 3 + block;
        [3 + seed * 7 % 83, 4 + seed * 11 % 89, 1 + seed * 13 % 47]
    }

    /// The file that a block calls into; its own where there is nothing earlier.
    pub(super) fn callee(self, block: u32) -> Self {
        if block == 0 {
            return self.previous().unwrap_or(self);
        }
        let Some(below) = (self.package / LAYER).checked_sub(1) else { return self };
        let package = below * LAYER + (self.package + block - 1) % LAYER;
        Self { package, file: (self.file + 3 * (block - 1)) % FILES }
    }

    pub(super) fn checksum(self, first_salt: u32) -> u32 {
        let start = self.previous().map_or(0, |previous| previous.checksum(first_salt));
        let totals =
            (0..).zip(BLOCKS).map(|(block, (_, input))| self.total(block, input, first_salt));
        self.mix(start, totals, first_salt)
    }

    /// The checksum of the shape with cards.
    pub(super) fn board_checksum(self) -> u32 {
        let total = self.salt() + "note".len() as u32 + self.constants(0)[0];
        (self.previous().map_or(0, Self::board_checksum) * 31 + total) % MODULUS
    }

    fn mix(self, start: u32, values: impl IntoIterator<Item = u32>, first_salt: u32) -> u32 {
        let salt = self.edited_salt(first_salt);
        values.into_iter().fold(start, |mixed, value| (mixed * 31 + value + salt) % MODULUS)
    }

    fn weigh(self, block: u32, x: u32, first_salt: u32) -> u32 {
        let [j, k, m] = self.constants(block);
        let scaled = if x + m > k { x + m - k } else { (x + m) * format!("e{x}").len() as u32 };
        let area = [3 * (x + j).pow(2), x * k + j, k][x as usize % 3];
        self.mix(scaled, [area], first_salt)
    }

    fn total(self, block: u32, input: u32, first_salt: u32) -> u32 {
        let [j, k, m] = self.constants(block);
        let kept = [0, 1, 2, j, k].map(|step| input + step).into_iter().filter(|x| (x + m) % 4 > 0);
        let line = |x: u32| match x % 3 {
            0 => format!("e{x}: circle {}, ", x + j),
            1 => format!("e{x}: rect {x}x{k}, "),
            _ => format!("e{x}: blank{m}, "),
        };
        let size = kept.clone().map(|x| line(x).len() as u32).sum::<u32>() + 1;
        let far = self.callee(block).weigh(block, input, first_salt);
        let near = kept.map(|x| self.weigh(block, x, first_salt));
        self.mix(size, [far].into_iter().chain(near), first_salt)
    }
}
