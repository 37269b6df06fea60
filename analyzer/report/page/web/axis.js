// The time axis: its marks, a bar for each cause, and the slider that moves along it.

const AXIS_UNITS = 10000; // the slider's range
const MOST_MARKS = 6;
const DAY = 86400;
const MARK_SECONDS = [1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200, DAY];

class TimeAxis {
  /** @param {PageData} data */
  constructor(data) {
    this.axis = data.axis;
    // A clock that was set back must not turn the steps round.
    let latest = data.axis.start;
    this.places = data.steps.map((step) => (latest = Math.max(latest, step.at)));
    this.length = Math.max(latest, data.axis.end) - data.axis.start || 1;
    this.drawMarks();
    byId('bars').replaceChildren(...data.causes.map((cause) => this.laneOf(cause)));
  }

  /** @param {number} at Seconds, or frames in a capture without timestamps. */
  shareOf(at) {
    return Math.max(0, Math.min((at - this.axis.start) / this.length, 1));
  }

  /** @param {number} step */
  sliderValue(step) {
    return Math.round(this.shareOf(this.places[step]) * AXIS_UNITS);
  }

  /**
   * The step that holds at this value of the slider.
   * @param {number} value
   */
  stepAt(value) {
    return this.places.filter((_, step) => this.sliderValue(step) <= value).length - 1;
  }

  get markInterval() {
    const least = this.length / MOST_MARKS;
    if (!this.axis.timed) {
      const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
      return Math.ceil(least / power) * power;
    }
    return MARK_SECONDS.find((each) => each >= least) ?? Math.ceil(least / DAY) * DAY;
  }

  /** @param {number} onClock Seconds since 1970, by the clock of the zone that is shown. */
  markText(onClock) {
    const text = new Date(onClock * 1000).toISOString();
    const interval = this.markInterval;
    return interval >= DAY ? text.slice(0, 10) : text.slice(11, interval < 60 ? 19 : 16);
  }

  drawMarks() {
    const { start, timed, zoneOffset } = this.axis;
    const interval = this.markInterval;
    const marks = [];
    const first = Math.ceil((start + zoneOffset) / interval) * interval;
    for (let at = first; at - zoneOffset <= start + this.length; at += interval) {
      const mark = element('span', '', timed ? this.markText(at) : `frame ${at}`);
      mark.style.left = `${100 * this.shareOf(at - zoneOffset)}%`;
      marks.push(mark);
    }
    byId('marks').replaceChildren(...marks);
  }

  /** @param {Cause} cause */
  laneOf(cause) {
    const bars = cause.periods.map(({ from, to, frame }) => {
      const bar = element('button', `bar ${cause.severity}`);
      Object.assign(bar.dataset, { frame, router: cause.router });
      bar.title = bar.ariaLabel = cause.message;
      bar.style.left = `${100 * this.shareOf(from)}%`;
      bar.style.width = `${100 * (this.shareOf(to) - this.shareOf(from))}%`;
      return bar;
    });
    const label = element('span', '', cause.label);
    const begins = this.shareOf(cause.periods[0].from);
    const ends = this.shareOf(cause.periods[0].to);
    Object.assign(
      label.style,
      begins < 0.6 ? { left: `${100 * begins}%` } : { right: `${100 * (1 - ends)}%` },
    );
    return element('div', 'lane', ...bars, label);
  }
}
