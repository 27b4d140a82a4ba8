//! Types. Two arrays or records are the same only if they come from the same declaration.

use crate::{Checked, c::Output};
use std::collections::BTreeMap;
use std::fmt;

/// How many integers and booleans a type, or the variables of a block, may hold. C linkers give up at 2 GB.
const MOST_CELLS: u64 = 1 << 28;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Type {
    /// The type of something faulty, which has been reported already.
    #[default]
    Unknown,
    Integer,
    Boolean,
    /// Kept until the compiler exits, so that types are `Copy` and a long chain of them is never dropped recursively.
    Structured(&'static Structure),
}

pub struct Structure {
    /// The name it was declared with, if any.
    pub name: Option<String>,
    pub c_name: String,
    pub shape: Shape,
    cells: u64,
}

pub enum Shape {
    Array { length: i32, element: Type },
    Record(Fields),
}

impl Type {
    /// Makes an array type and declares it in C.
    pub fn array(name: Option<&str>, length: Option<i32>, element: Self, c: &mut Output) -> Checked<Self> {
        let Some(length) = length else { return Ok(Self::Unknown) };
        if length < 1 {
            return Err(format!("the length of an array must be positive, but is {length}"));
        }
        let cells = u64::from(length.unsigned_abs()) * element.cells();
        Self::structured(name, Shape::Array { length, element }, cells, c)
    }

    /// Makes a record type and declares it in C.
    pub fn record(name: Option<&str>, fields: Fields, c: &mut Output) -> Checked<Self> {
        let cells = fields.iter().map(|(_, ty)| ty.cells()).sum::<u64>().max(1);
        Self::structured(name, Shape::Record(fields), cells, c)
    }

    fn structured(name: Option<&str>, shape: Shape, cells: u64, c: &mut Output) -> Checked<Self> {
        check_size("this type", cells)?;
        let c_name = c.unique(name.unwrap_or("unnamed"));
        let structure = Structure { name: name.map(str::to_owned), c_name, shape, cells };
        c.structure(&structure);
        Ok(Self::Structured(Box::leak(Box::new(structure))))
    }

    /// Whether a value of this type may stand where one of `wanted` is needed.
    pub fn fits(self, wanted: Self) -> bool {
        self == wanted || self == Self::Unknown || wanted == Self::Unknown
    }

    /// How many integers and booleans a value holds.
    pub fn cells(self) -> u64 {
        if let Self::Structured(structure) = self { structure.cells } else { 1 }
    }
}

pub fn check_size(what: &str, cells: u64) -> Checked<()> {
    if cells > MOST_CELLS {
        return Err(format!("{what} would hold {cells} values, and the limit is {MOST_CELLS}"));
    }
    Ok(())
}

impl PartialEq for Structure {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Unknown => "an unknown type",
            Self::Integer => "INTEGER",
            Self::Boolean => "BOOLEAN",
            Self::Structured(Structure { name: Some(name), .. }) => name,
            Self::Structured(Structure { shape: Shape::Array { .. }, .. }) => "an unnamed array",
            Self::Structured(Structure { shape: Shape::Record(_), .. }) => "an unnamed record",
        })
    }
}

/// The fields of a record.
#[derive(Default)]
pub struct Fields(BTreeMap<String, Type>);

impl Fields {
    pub fn add(&mut self, name: &str, ty: Type) -> Checked<()> {
        if self.0.contains_key(name) {
            return Err(format!("this record already has a field `{name}`"));
        }
        self.0.insert(name.to_owned(), ty);
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<Type> {
        self.0.get(name).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Type)> {
        self.0.iter().map(|(name, &ty)| (name.as_str(), ty))
    }
}
