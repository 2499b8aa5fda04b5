// What has happened in the live run since t = 0, and what a saved scenario says is still to come.

export class History {
  /** The query at t = 0. */
  origin = null;
  /** Each has a t and a `text`, and either the query from then on or a planted variant. */
  events = [];
  /** The changes still to replay, earliest first. */
  script = [];

  restart(query, script = []) {
    Object.assign(this, { origin: query, events: [], script: [...script] });
  }

  changed(t, query, text) {
    const last = this.events.at(-1);
    if (t === 0 && !last) this.origin = query;
    // A paused drag passes through values that never act.
    else if (last?.query && last.t === t) Object.assign(last, { query, text });
    else this.events.push({ t, query, text });
  }

  /** The run as api/save takes it. The last event, which has no text, brings T up to date. */
  upTo(t, query) {
    if (!this.events.length) return { query, t };
    return { query: this.origin, events: [...this.events, { t, query, text: "" }], t };
  }

  planted(t, plant, variant) {
    this.events.push({ t, plant, variant, text: `variant ${variant} planted at ${plant}` });
  }
}
