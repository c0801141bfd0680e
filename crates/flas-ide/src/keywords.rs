//! The words that start lines, by the place where each fits, with what each means.

use flas_db::FileKind;
use flas_syntax::{SyntaxKind, SyntaxNode, SyntaxToken};

use crate::nesting::{line_of, parent_line};

/// A word and its meaning.
pub(crate) type Keyword = (&'static str, &'static str);

const DECLARATIONS: &[Keyword] = &[
    ("struct", "Declares a value made of named fields."),
    ("entity", "Declares a struct that has an identity."),
    ("union", "Declares a type whose values are those of the types beneath it."),
    ("contract", "Declares the methods through which actors talk to each other."),
    ("object", "Declares state with constructors, accessors and methods."),
    ("card", "Declares an actor that shows its state through templates."),
    ("agent", "Declares an actor that has state but is not seen."),
    ("service", "Declares an actor without state that provides contracts."),
];
const DEFINITIONS: &[Keyword] = &[
    ("method", "Defines a function whose lines are messages: sends and assignments."),
    ("handler", "Defines a value that takes the calls of a handler contract."),
];
const STATE: &[Keyword] = &[("state", "Lists the members that messages can change.")];
const REQUIRES: &[Keyword] = &[("requires", "Names a service that the container supplies.")];
const CONTRACTS: &[Keyword] = &[
    ("implements", "Takes the calls of a contract from the container."),
    ("provides", "Offers a service to the actors inside this one."),
];
const VIEWS: &[Keyword] = &[
    ("template", "Binds the fields of a template in the design."),
    ("event", "Defines what happens when the user does something."),
];
const OBJECTS: &[Keyword] = &[
    ("ctor", "Defines a way to create the object."),
    ("acor", "Defines a function that others can use to read the object."),
];
const OPTIONAL: &[Keyword] = &[("optional", "Lets implementations leave this method out.")];
pub(crate) const VARIETIES: &[Keyword] = &[
    ("service", "Makes this a contract that actors call on their container."),
    ("handler", "Makes this a contract for the replies to a call."),
];
pub(crate) const EXPRESSIONS: &[Keyword] = &[
    ("fromJson", "Reads JSON as a value of a type, or gives an Error that says what does not fit."),
    ("cast", "Gives a value a type, or an Error if it does not have that type."),
    ("istype", "Whether a value has a type."),
    ("type", "A type as a value, or the type of a value."),
];

const TEST: &[Keyword] = &[("test", "Starts a test. The rest of the line describes it.")];
const DATA: &[Keyword] =
    &[("data", "Names a value, an actor or a mock for the steps that follow.")];
const IGNORE: &[Keyword] = &[("ignore", "Starts a test that is not run.")];
const PROTOCOL: &[Keyword] =
    &[("protocol", "Names the contract whose implementations are tested.")];
const STAGES: &[Keyword] = &[
    ("configure", "Sets up the world that the stages share."),
    ("finally", "Runs after the last stage."),
];
const STEPS: &[Keyword] = &[
    ("assert", "Checks that a value equals the one beneath."),
    ("identical", "Checks that a value is the very one beneath."),
    ("shove", "Stores the value beneath in a state member."),
    ("invoke", "Applies the messages of a method."),
    ("contract", "Calls a method of a contract on an actor."),
    ("event", "Sends an event to a zone of a card."),
    ("input", "Enters the value beneath into a form control."),
    ("expect", "Says that a mock must be called, with these arguments."),
    ("close", "Closes a card."),
    ("match", "Checks what a card shows."),
    ("newdiv", "Checks that at most this many elements were made."),
    ("render", "Shows an object through one of its templates."),
    ("application", "Starts the package's application."),
    ("route", "Takes an application to a path."),
    ("login", "Signs a user in to an application."),
    ("ajax", "Creates a mock server, or delivers its responses."),
];
pub(crate) const CATEGORIES: &[Keyword] = &[
    ("text", "Matches the text that is shown."),
    ("style", "Matches the classes that the program adds."),
    ("value", "Matches what a form control holds."),
    ("scroll", "Matches how far a zone is scrolled."),
    ("image", "Matches the address of an image."),
    ("href", "Matches the address of a link."),
    ("route", "Matches the application's path."),
    ("title", "Matches the page's title."),
];
pub(crate) const MODES: &[Keyword] = &[
    ("contains", "Passes if the text beneath is any part of what is there."),
    ("fails", "Passes if the zone is not there."),
];
pub(crate) const AJAX: &[Keyword] = &[
    ("create", "Creates a mock server at an address."),
    ("pump", "Delivers a mock server's responses."),
];
const SUBSCRIBE: &[Keyword] = &[("subscribe", "Names a path that the server answers.")];
const RESPONSES: &[Keyword] = &[("responses", "Lists what the server sends, one to a line.")];

const ASSEMBLIES: &[Keyword] = &[
    ("application", "Makes this package an application."),
    ("library", "Marks this package as one for others to use."),
];
const TITLE: &[Keyword] = &[("title", "Sets the page's title.")];
const APPLICATION: &[Keyword] = &[
    ("baseuri", "Sets the address that the routes are beneath."),
    ("routes", "Lists the first card, as `main <- Card`, and the routes."),
    ("card", "Names the card that shows a type of entity in a punnet."),
];
const ROUTES: &[Keyword] = &[
    ("route", "Matches one segment of the path."),
    ("secure", "Lets only a signed-in user take this route."),
    ("enter", "Lists the calls to make on the way into this route."),
    ("at", "Lists the calls to make when the path ends here."),
    ("exit", "Lists the calls to make on the way out of this route."),
];

/// The keywords that can start a line beneath `parent`, or at the top level.
pub(crate) fn starting_a_line(kind: FileKind, parent: Option<&SyntaxNode>) -> Vec<Keyword> {
    use SyntaxKind::*;
    let first = parent.and_then(SyntaxNode::first_token);
    let sets: &[&[self::Keyword]] =
        match (parent.map(SyntaxNode::kind), first.as_ref().map(|it| it.text())) {
            (None, _) => match kind {
                FileKind::Source => &[DECLARATIONS, DEFINITIONS],
                FileKind::UnitTests => &[TEST, DATA, IGNORE],
                FileKind::ProtocolTests => &[PROTOCOL, TEST, DATA, IGNORE],
                FileKind::SystemTest => &[TEST, STAGES],
                FileKind::Assembly => &[ASSEMBLIES],
                FileKind::Design => &[],
            },
            (Some(HolderDeclaration), Some("card")) => {
                &[STATE, VIEWS, REQUIRES, CONTRACTS, DEFINITIONS]
            }
            (Some(HolderDeclaration), Some("agent")) => &[STATE, REQUIRES, CONTRACTS, DEFINITIONS],
            (Some(HolderDeclaration), Some("service")) => &[REQUIRES, CONTRACTS, DEFINITIONS],
            (Some(HolderDeclaration), _) => &[STATE, OBJECTS, VIEWS, REQUIRES, DEFINITIONS],
            (Some(ContractDeclaration), _) => &[OPTIONAL],
            (Some(FunctionCase | Equation | TupleDefinition | SendAction | AssignAction), _) => {
                &[DEFINITIONS]
            }
            (Some(Test), Some(word)) if word != "ignore" => &[DATA, STEPS],
            (Some(Step), Some("ajax")) => &[SUBSCRIBE],
            (Some(Step), Some("subscribe")) => &[RESPONSES],
            (Some(AssemblyLine), Some("application")) => &[TITLE, APPLICATION],
            (Some(AssemblyLine), Some("routes" | "route")) => &[TITLE, ROUTES],
            _ => &[],
        };
    sets.concat()
}

/// What a keyword means where it stands.
pub(crate) fn meaning(token: &SyntaxToken) -> Option<&'static str> {
    let line = line_of(&token.parent()?)?;
    let parent = parent_line(&line);
    let candidates = match (line.first_token().as_ref() == Some(token), line.kind()) {
        (true, _) if parent.is_some() => starting_a_line(FileKind::Source, parent.as_ref()),
        (true, SyntaxKind::AssemblyLine) => ASSEMBLIES.to_vec(),
        (true, _) => [DECLARATIONS, DEFINITIONS, TEST, DATA, IGNORE, PROTOCOL, STAGES].concat(),
        (false, _) => [VARIETIES, CATEGORIES, MODES, AJAX].concat(),
    };
    let mut all = candidates.iter().chain(EXPRESSIONS);
    all.find(|(word, _)| *word == token.text()).map(|&(_, meaning)| meaning)
}
