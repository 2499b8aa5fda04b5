// The live run. It holds the state, fetches frames ahead, and plays them by the clock.

import { decode, post } from "./api.js";
import { showRefusal } from "./notices.js";

// The first batch after a change is short, so that the change shows at once.
const FIRST_SECONDS = 0.5;
// A longer wait for frames is a pause, and is not made up for.
const CATCH_UP_SECONDS = 0.25;
const SECONDS = 3;
const FETCH_AHEAD_SECONDS = 1;

export class Player {
  playing = true;
  /** Whether something else, rather than the clock, moves it on. */
  held = false;
  /** Updates per second. Below `speed` when the server cannot keep up with that. */
  pace = 1;
  /** The frame on screen: its t, each engine's means, and the speakers' beliefs. */
  current = null;

  /** The speaker whose own belief comes with the frames. */
  follow = null;
  /** A time at which to halt and call `onHalt`, until `until` is moved. */
  until = null;
  onHalt = null;

  #settings = null; // the queries of the run and of its pinned twin
  #plants = []; // not yet in any checkpoint
  #queue = [];
  #next = null; // where the next batch starts
  #due = 0; // the simulated time that the wall clock has reached
  #run = 0; // counts changes, so that late replies can be told apart
  #fetching = null;
  #lastTick = 0;

  /** `onFrames(frames, restarted)` receives every frame once, in order. */
  constructor(speed, onFrames) {
    this.speed = speed;
    this.onFrames = onFrames;
    requestAnimationFrame((now) => this.#tick(now));
  }

  /** Start from t = 0. */
  restart(scene) {
    this.current = this.follow = null;
    this.#plants = [];
    return this.retune(scene);
  }

  /** Go on from the frame on screen under other settings. */
  retune({ query, pin } = this.#settings) {
    // A run that is pinned now starts from the frame on screen, not from an earlier pin's state.
    if (this.current && pin !== this.#settings.pin) this.current.checkpoint = { ...this.current.checkpoint, pin: null };
    this.#settings = { query, pin };
    this.#rewind();
    return this.#fetch(this.speed, FIRST_SECONDS);
  }

  plant(speaker, variant) {
    this.#plants.push([speaker, variant]);
    this.follow = speaker;
    return this.retune();
  }

  setSpeed(speed) {
    this.speed = speed;
    if (this.#settings) this.retune();
  }

  /** Whether a refusal has left it with no frames to ask for. */
  get hasFailed() {
    return this.#next === null;
  }

  /** The frame on screen as the server takes it, once every change has reached it. */
  async position() {
    while (this.#fetching) await this.#fetching;
    return this.current && { ...this.#settings, t: this.current.t, checkpoint: this.current.checkpoint };
  }

  /** Go on by exactly one network update. */
  async advance() {
    while (this.#fetching) await this.#fetching;
    if (!this.current) return;
    this.#rewind();
    await this.#fetch(1, 1, (frames) => frames.length && this.#show(frames));
  }

  /** Forget the frames that are not on screen yet. */
  #rewind() {
    this.#run++;
    this.#queue = [];
    this.#next = this.current ? { t: this.current.t, checkpoint: this.current.checkpoint } : {};
  }

  async #fetch(speed, seconds, receive = (frames) => this.#queue.push(...frames)) {
    const run = this.#run;
    const wanted = () => run === this.#run;
    while (this.#fetching) await this.#fetching;
    if (!wanted()) return;
    const events = { plants: this.#plants, follow: this.follow, until: this.until };
    this.#fetching = post("frames", { ...this.#settings, speed, seconds, ...events, ...this.#next }, wanted)
      .then((reply) => {
        if (!reply) return;
        const [first, ...frames] = unpack(reply);
        if (speed === this.speed) this.pace = reply.pace;
        this.#next = { t: reply.end.t, checkpoint: reply.end };
        if (!this.current) this.#due = 0;
        if (!this.current || this.#plants.length) this.#show([first], !this.current);
        this.#plants = [];
        receive(frames);
      })
      .catch((error) => {
        this.#next = null;
        showRefusal(error);
      })
      .finally(() => (this.#fetching = null));
    await this.#fetching;
  }

  #show(frames, restarted = false) {
    this.current = frames.at(-1);
    this.#due = Math.max(this.#due, this.current.t);
    this.onFrames(frames, restarted);
  }

  #tick(now) {
    requestAnimationFrame((later) => this.#tick(later));
    // A hidden tab gets no ticks; it should resume, not leap ahead.
    const elapsed = Math.min(now - this.#lastTick, 500) / 1000;
    this.#lastTick = now;
    if (this.current && this.current.t === this.until && !this.#fetching) this.onHalt();
    if (!this.playing || this.held || !this.current) return;

    const last = (this.#queue.at(-1) ?? this.current).t;
    this.#due = Math.min(this.#due + elapsed * this.pace, last + CATCH_UP_SECONDS * this.pace);
    const ready = this.#queue.findLastIndex((frame) => frame.t <= this.#due) + 1;
    if (ready) this.#show(this.#queue.splice(0, ready));
    const isLow = last - this.#due < FETCH_AHEAD_SECONDS * this.pace && last !== this.until;
    if (isLow && this.#next && !this.#fetching) {
      this.#fetch(this.speed, SECONDS);
    }
  }
}

function unpack({ times, means, speakers, start }) {
  const rows = (values) => {
    const width = values.length / times.length;
    return times.map((_, i) => values.subarray(i * width, (i + 1) * width));
  };
  const byEngine = Object.entries(means).map(([name, text]) => [name, rows(decode(text, Float32Array))]);
  const beliefs = rows(decode(speakers, Uint8Array));
  return times.map((t, i) => ({
    t,
    means: Object.fromEntries(byEngine.map(([name, values]) => [name, values[i]])),
    speakers: beliefs[i],
    checkpoint: start,
  }));
}
