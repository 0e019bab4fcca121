import type { Internals } from '../../internals';
import { noop } from '../../util/values';
import { History } from './history';
import { Traffic } from './traffic';
import { Trial } from '../findings/trial';

/** What runs from the moment that the module is loaded, with or without a panel. */
export class Recorder {
  readonly history: History;
  readonly traffic: Traffic;
  readonly trial: Trial;
  changed = noop;

  constructor(internals: Internals) {
    const history = (this.history = new History(internals));
    const traffic = (this.traffic = new Traffic(internals));
    const trial = (this.trial = new Trial(internals.share, traffic));

    history.changed = () => this.changed();
    traffic.changed = () => trial.updateSoon();
    internals.share.onSaved = (request, saving) => {
      trial.noteSaved(request);
      traffic.noteSaved(request);
      history.noteSaved(request, saving);
    };
  }
}
