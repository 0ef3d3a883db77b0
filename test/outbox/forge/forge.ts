const fail = (status: number, message: string) => Object.assign(new Error(message), { status });

/** The server's data and its operations. Ids and numbers differ, and a label's name can be reused. */
export class Forge {
  allIssues = [];
  allComments = [];
  allLabels = [];
  /** Every write that took effect, in order: its note, who sent it, and the mark of its issue. */
  applied: { note: string; account?: string; mark?: string }[] = [];
  readonly listeners = new Set<(issue) => void>();
  /** Whose request is being served. */
  account: string | undefined;
  #lastId = 100;
  #version = 0;

  #apply(note: string, issue?) {
    if (note !== undefined) this.applied.push({ note, account: this.account, mark: issue?.mark });
    if (!issue) return;
    issue.version = ++this.#version;
    for (const listener of this.listeners) listener(issue);
  }

  #check(text = '') {
    if (text.includes('bad')) throw fail(422, 'Not allowed.');
  }

  #found(row) {
    if (!row || row.isDeleted) throw fail(404, 'Not found.');
    return row;
  }

  /** With `since`, what has changed, deleted issues included. */
  issues({ repo, since }) {
    const isWanted = ({ version, isDeleted }) =>
      since == null ? !isDeleted : version >= Number(since);
    return this.allIssues.filter((issue) => issue.repo === repo && isWanted(issue));
  }

  issue({ repo, index }) {
    return this.#found(
      this.allIssues.find((issue) => issue.repo === repo && issue.number === Number(index)),
    );
  }

  comments() {
    return this.allComments;
  }

  labels() {
    return this.allLabels;
  }

  addIssue({ repo, title, mark, labels }) {
    this.#check(title);
    const number = this.allIssues.filter((issue) => issue.repo === repo).length + 1;
    const refs = (labels ?? []).map((id) => ({ id }));
    const issue = { id: ++this.#lastId, repo, number, title, mark, isDeleted: false, labels: refs };
    this.allIssues.push(issue);
    this.#apply(mark, issue);
    return issue;
  }

  editIssue({ title, note, ...address }) {
    const issue = this.issue(address);
    this.#check(title);
    issue.title = title ?? issue.title;
    this.#apply(note, issue);
    return issue;
  }

  removeIssue({ note, ...address }) {
    const issue = this.issue(address);
    if (issue.title.includes('locked')) throw fail(403, 'It is locked.');
    issue.isDeleted = true;
    this.allComments = this.allComments.filter(({ issueId }) => issueId !== issue.id);
    this.#apply(note, issue);
  }

  addComment({ id, text, note }) {
    const issue = this.#found(this.allIssues.find((own) => own.id === Number(id)));
    this.#check(text);
    this.allComments.push({ id: ++this.#lastId, issueId: issue.id, text });
    this.#apply(note, issue);
    return this.allComments.at(-1);
  }

  #checkName(name: string) {
    this.#check(name);
    if (this.allLabels.some((label) => label.name === name)) throw fail(422, 'The name is taken.');
  }

  addLabel({ name, note }) {
    this.#checkName(name);
    this.allLabels.push({ id: ++this.#lastId, name });
    this.#apply(note);
    return this.allLabels.at(-1);
  }

  editLabel({ label, name, note }) {
    const found = this.#found(this.allLabels.find((own) => own.name === label));
    this.#checkName(name);
    this.#apply(note);
    return Object.assign(found, { name });
  }

  removeLabel({ label, note }) {
    const found = this.#found(this.allLabels.find((own) => own.name === label));
    this.allLabels = this.allLabels.filter((own) => own !== found);
    this.#apply(note);
  }
}
