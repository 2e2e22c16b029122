//! The actions, which keep the names in scope so that the guards can tell types from values.

use std::collections::HashMap;

use crate::c::Actions;

/// For each name of one scope, whether it is a type.
type Scope<'i> = HashMap<&'i str, bool>;

pub struct Declarator<'i> {
    name: &'i str,
    /// The scope of the parameters next to the name, which goes on in a function's body.
    parameters: Option<Scope<'i>>,
}

pub struct Scopes<'i> {
    /// The scopes that are open, outermost first.
    open: Vec<Scope<'i>>,
    /// For each declaration that is being read, whether it has `typedef`.
    declarations: Vec<bool>,
    /// Each name that a declaration declares, and whether it is a type.
    pub declared: Vec<(&'i str, bool)>,
}

impl<'i> Scopes<'i> {
    pub fn new() -> Self {
        Self { open: vec![Scope::new()], declarations: Vec::new(), declared: Vec::new() }
    }

    fn add(&mut self, name: &'i str, is_type: bool) {
        self.open.last_mut().expect("the file's scope stays open").insert(name, is_type);
    }
}

impl<'i> Actions<'i> for Scopes<'i> {
    type Unit = ();
    type FunctionHead = ();
    type DeclarationStart = ();
    type Declared = ();
    type Specifiers = bool;
    type Modifier = bool;
    type Enumerator = ();
    type Declarator = Declarator<'i>;
    type Parameters = Scope<'i>;
    type OpenParameters = ();

    fn is_type(&self, name: &'i str) -> bool {
        self.open.iter().rev().find_map(|scope| scope.get(name)) == Some(&true)
    }

    fn is_value(&self, name: &'i str) -> bool {
        !self.is_type(name)
    }

    fn done(&mut self) {}

    fn open(&mut self) {
        self.open.push(Scope::new());
    }

    fn close(&mut self) {
        self.open.pop();
    }

    fn yes(&mut self) -> bool {
        true
    }

    fn no(&mut self) -> bool {
        false
    }

    fn specifiers(&mut self, before: Vec<bool>, after: Vec<bool>) -> bool {
        before.contains(&true) || after.contains(&true)
    }

    fn begin_declaration(&mut self, is_typedef: bool) {
        self.declarations.push(is_typedef);
    }

    fn declare(&mut self, declarator: Declarator<'i>) {
        let is_type = self.declarations.last() == Some(&true);
        self.add(declarator.name, is_type);
        self.declared.push((declarator.name, is_type));
    }

    fn end_declaration(&mut self) {
        self.declarations.pop();
    }

    fn begin_function(&mut self, mut declarator: Declarator<'i>) {
        let parameters = declarator.parameters.take();
        self.declare(declarator);
        self.end_declaration();
        self.open.push(parameters.unwrap_or_default());
    }

    fn enumerator(&mut self, name: &'i str) {
        self.add(name, false);
    }

    fn name(&mut self, name: &'i str) -> Declarator<'i> {
        Declarator { name, parameters: None }
    }

    fn function(&mut self, inner: Declarator<'i>, parameters: Scope<'i>) -> Declarator<'i> {
        Declarator { name: inner.name, parameters: inner.parameters.or(Some(parameters)) }
    }

    fn old_function(&mut self, inner: Declarator<'i>, names: Vec<&'i str>) -> Declarator<'i> {
        self.function(inner, names.into_iter().map(|name| (name, false)).collect())
    }

    fn parameter(&mut self, declarator: Declarator<'i>) {
        self.add(declarator.name, false);
    }

    fn end_parameters(&mut self) -> Scope<'i> {
        self.open.pop().unwrap_or_default()
    }
}
