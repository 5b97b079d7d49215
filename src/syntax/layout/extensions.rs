//! The constructs that L and Proc add to While's layout.

use super::body::Ending;
use super::{Layout, messages};
use crate::syntax::lex::{Bracket, Kind};

impl Layout<'_> {
    /// `for S1, e, S2 do S od`, which comes out as a group, a phrase and two groups.
    pub(super) fn for_loop(&mut self) {
        let keyword = self.next();
        self.copy();
        self.in_loop_head = true;
        self.part_of_head();
        self.pass_comma();
        self.phrase();
        self.pass_comma();
        self.part_of_head();
        self.in_loop_head = false;
        self.loop_body(keyword);
    }

    fn part_of_head(&mut self) {
        self.mark(Kind::Enter);
        if self.next().kind == Kind::OPEN {
            self.nested(Self::group)
        } else {
            self.phrase()
        }
        self.mark(Kind::Leave);
    }

    fn pass_comma(&mut self) {
        if self.next().kind == Kind::Comma {
            self.at += 1;
        } else {
            self.report(messages::missing_comma(self.previous()));
            self.skip_semicolon();
        }
    }

    /// `begin d in I end`, which comes out as `begin`, a group, and perhaps `in` and another.
    pub(super) fn block(&mut self) {
        let opener = self.next();
        self.copy();
        self.body_until(opener, Ending::Declarations);
        if self.next().kind == Kind::In {
            let keyword = self.next();
            self.mark(Kind::Leave);
            self.copy();
            self.body_until(keyword, Ending::End);
        }
        self.close(opener, Ending::End);
    }

    pub(super) fn procedure(&mut self) {
        let keyword = self.next();
        self.copy();
        self.phrase();
        if self.next().kind == Kind::Open(Bracket::Curly) {
            return self.group();
        }
        self.report(messages::missing_braces(keyword, self.previous()));
        self.mark(Kind::Enter);
        [Kind::Skip, Kind::Stop, Kind::Leave].into_iter().for_each(|kind| self.mark(kind));
    }
}
