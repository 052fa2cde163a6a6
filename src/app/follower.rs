//! A job that keeps an answer in step with a question.

use hyperlens_graph::Result;

use super::services::Services;
use super::task::{Reporter, Task};

pub(super) struct Follower<Q, A> {
    asked: Option<Q>,
    pub task: Task<A>,
    /// The latest answer, which stays until the next one has come.
    pub answer: Option<A>,
}

impl<Q, A> Default for Follower<Q, A> {
    fn default() -> Self {
        Self { asked: None, task: Task::default(), answer: None }
    }
}

impl<Q: PartialEq + Clone + Send + 'static, A: Send + 'static> Follower<Q, A> {
    /// Takes in any answer, and starts `work` if `question` is a new one.
    pub fn follow(
        &mut self,
        services: &mut Services,
        question: Q,
        work: impl FnOnce(Q, &Reporter<A>) -> Result<A> + Send + 'static,
    ) {
        self.answer = self.task.poll(services).pop().or(self.answer.take());
        if self.asked.as_ref() != Some(&question) {
            self.asked = Some(question.clone());
            self.task.start(services, move |reporter| work(question, reporter));
        }
    }

    /// Makes the next call of `follow` start the work again, even for the same question.
    pub fn retry(&mut self) {
        self.asked = None;
    }
}
