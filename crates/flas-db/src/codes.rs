//! The stable code of every diagnostic. A code keeps its meaning for good and is never reused.

use serde::{Deserialize, Serialize};

/// How much a diagnostic matters. Only errors stop a build; hints appear only in editors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Hint,
}

macro_rules! codes {
    ($($id:ident $variant:ident $title:literal,)*) => {
        /// The kind of a diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Code {
            $(#[doc = $title] $variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            /// The code as people see it, such as `E0201`.
            pub fn id(self) -> &'static str {
                match self {
                    $(Code::$variant => stringify!($id),)*
                }
            }

            pub fn title(self) -> &'static str {
                match self {
                    $(Code::$variant => $title,)*
                }
            }
        }
    };
}

impl Code {
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.id().eq_ignore_ascii_case(id))
    }

    /// The first letter of a code gives its severity.
    pub fn severity(self) -> Severity {
        match self.id().as_bytes()[0] {
            b'W' => Severity::Warning,
            b'H' => Severity::Hint,
            _ => Severity::Error,
        }
    }
}

codes! {
    E0001 UnreadableFile "A file cannot be read",
    E0002 BadEncoding "A file is not in a known encoding",
    E0003 BadManifest "The manifest is not valid",
    E0004 BadPackageName "A folder's name cannot be a package name",
    E0005 LimitExceeded "A program is past one of the compiler's limits",

    E0101 UnexpectedSyntax "The code does not follow the grammar",
    E0102 UnclosedString "A string is not closed",
    E0103 UnbalancedBrackets "Brackets do not pair up",
    E0104 StrayCharacter "A character or operator has no meaning",
    E0105 BadIndentation "A line is indented where it cannot be",
    E0106 SpacesForTabs "A file is indented with spaces",
    E0107 MissingBlock "A line needs indented lines beneath it",
    E0108 MisplacedLine "A line is out of place",
    W0101 CodeInComment "A comment reads like code",

    E0201 UnknownName "A name is not defined",
    E0202 UnknownType "A type is not defined",
    E0203 DuplicateDefinition "A name is defined twice",
    E0204 ShadowedName "A name hides one that must stay visible",
    E0205 WrongTypeArguments "A type has the wrong number of arguments",
    E0206 PackageCycle "Packages depend on each other",
    E0207 UnevenCases "The cases of a function differ in their number of parameters",
    E0208 NotAValue "A name does not stand for a value",
    E0209 WrongKindOfType "A type is of the wrong kind for its place",
    E0210 TestOnly "Something is for tests only",
    E0211 ReservedField "A field has a reserved name",
    E0212 CircularDefinition "A definition is made from itself",
    E0213 MisplacedHole "A hole is not an argument",
    H0201 UnusedName "A name is never used",

    E0301 TypeMismatch "A value has the wrong type",
    E0302 NoCommonType "Values have no type in common",
    E0303 AmbiguousUnion "Several unions fit",
    E0304 NotAFunction "Something is given more arguments than it takes",
    E0305 UnknownMember "A type has no such member",
    E0306 UnknownReceiver "A member is read from a value of unknown type",
    E0307 InfiniteType "A type would contain itself",
    E0308 IdenticalCases "Two cases match the same arguments",
    E0309 NoBestMatch "Cases overlap with no best match",
    E0310 BadPattern "A pattern does not fit its type",
    W0301 UnknownOverride "A hash overrides a field that does not exist",
    H0301 UncoveredCases "A function does not cover every case",

    E0401 MissingMethod "A contract's method is not implemented",
    E0402 MethodMismatch "A method does not fit its contract",
    E0403 WrongContractVariety "A contract is of the wrong variety",
    E0404 NoConstructor "An object has no constructor",
    E0405 MisplacedCreation "An object or actor is created where it cannot be",
    E0406 MissingService "An object needs a service that its creator lacks",
    E0407 NotAssignable "Something cannot be assigned to",
    E0408 ConflictingAssignments "One slot is assigned twice",
    E0409 UninitializedField "A constructor reads a field that has no value yet",
    E0410 BadEventHandler "An event handler is not valid",
    E0411 BadHandlerUse "A handler is passed wrongly",
    E0412 PrivateMember "A member is private",

    E0501 BadDesignId "An id in a design is not valid",
    E0502 FieldOutsideTemplate "A field of a design is in no template",
    E0503 DuplicateDesignName "A design uses a name twice",
    E0504 UnknownTemplate "A template does not exist",
    E0505 WrongTemplateKind "A template is of the wrong kind",
    E0506 UnknownField "A design has no such field",
    E0507 BadBinding "A binding does not suit its field",
    E0508 UnshowableValue "A field cannot show a value of this type",
    E0509 NoTemplateFits "No single template fits a value",
    E0510 UnreferencedTemplate "A template is not used before its definition",
    E0511 BadChain "A template's variables cannot be supplied",

    E0601 BadTestStep "A test step cannot be carried out",
    E0602 UnknownZone "A test names a zone that does not exist",

    E0701 BadApplication "An application is incomplete or inconsistent",
}
